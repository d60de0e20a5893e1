"""Time bslib beside its peers: one thread, interleaved rounds, the best CPU time.

The tables are printed as docs/accuracy-and-speed.md shows them.
"""

from peers import BSLIB, LIBRARIES, Library  # isort: skip

import inspect
import platform
import time
import tracemalloc
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np

OPTIONS = 1_000_000
LOOPED = 5_000  # a library that takes one option at a time gets this many
SCALARS = 300
ROUNDS = 7
WORK = {
    "call": "Call price",
    "everything": "Two prices, eight Greeks",
    "implied": "Implied volatility",
}
ALONE = {
    "call": "One price",
    "greeks": "One option's Greeks",
    "implied": "One implied volatility",
}
Jobs = dict[tuple[str, Any], tuple[Callable[[], Any], int]]


def market(size: int) -> list[Any]:
    """S, E, r, sigma, tau and q for a book of ordinary options, in random order."""
    uniform = partial(np.random.default_rng(1).uniform, size=size)
    spot = uniform(50, 150)
    strike = spot * uniform(0.7, 1.3)
    return [
        spot,
        strike,
        uniform(0, 0.08),
        uniform(0.1, 0.6),
        uniform(0.05, 2),
        uniform(0, 0.04),
    ]


def arguments(work: str, x: list[Any]) -> list[Any]:
    return [*x[:3], BSLIB.call(*x), *x[4:]] if work == "implied" else x


def best_times(jobs: Jobs, rounds: int) -> dict[tuple[str, Any], float]:
    """Nanoseconds per option. Interleaving spreads any disturbance over every job."""
    best: dict[tuple[str, Any], float] = defaultdict(lambda: np.inf)
    for _ in range(rounds):
        for key, (job, size) in jobs.items():
            start = time.process_time()
            job()
            best[key] = min(best[key], (time.process_time() - start) / size * 1e9)
    return best


def confirm(library: Library) -> None:
    """A time means nothing unless the library was asked the right question."""
    x = market(1000)
    expected = BSLIB.everything(*x)
    pairs = [("call", library.call(*x), expected["call"])]
    for name, found in library.everything(*x).items():
        scale = library.scale.get(name.split("_")[-1], 1)
        pairs.append((name, scale * np.asarray(found), expected[name]))
    if library.implied:
        pairs.append(("implied", library.implied(*arguments("implied", x)), x[3]))
    for name, found, right in pairs:
        if not np.median(abs(found / right - 1)) < 1e-4:
            print(f"Note: {library.name} disagrees on {name} for ordinary options.")


def table(corner: str, headings: Iterable[str], rows: dict[str, list[str]]) -> None:
    headings = list(headings)
    print(f"\n| {corner} |", " | ".join(headings), "|\n|---|" + "--:|" * len(headings))
    for name, cells in rows.items():
        print(f"| {name} |", " | ".join(cells), "|")


def report(jobs: Jobs, rounds: int, columns: dict[str, str]) -> None:
    """Nanoseconds per option, with the time relative to bslib's in brackets."""
    best = best_times(jobs, rounds)

    def cell(work: str, name: str) -> str:
        if (work, name) not in best:
            return "-"
        text = f"{float(f'{best[work, name]:.3g}'):,.0f}"
        ratio = best[work, name] / best[work, "bslib"]
        return text if name == "bslib" else f"{text} ({ratio:.{2 * (ratio < 10)}f})"

    names = dict.fromkeys(name for _, name in best)
    rows = {name: [cell(work, name) for work in columns] for name in names}
    table("Library", columns.values(), rows)


def arrays() -> None:
    x, jobs = market(OPTIONS), Jobs()
    for work in WORK:
        columns = arguments(work, x)
        for library in LIBRARIES:
            size = OPTIONS if library.vectorised else LOOPED
            if function := getattr(library, work):
                job = partial(function, *(c[:size] for c in columns))
                jobs[work, library.name] = job, size
    report(jobs, ROUNDS, WORK)


def one_by_one(function: Callable[..., Any], rows: list[list[float]]) -> None:
    for row in rows:
        function(*row)


def single_options() -> None:
    x, jobs = market(SCALARS), Jobs()
    for work in ALONE:
        rows = np.transpose(arguments(work, x)).tolist()
        for library in LIBRARIES:
            if (work, library.name) == ("implied", "pyfeng"):
                continue  # it raises TypeError unless it is given arrays
            if function := getattr(library, work):
                # A library that takes one option at a time is timed without our loop.
                bare = function if library.vectorised else inspect.unwrap(function)
                jobs[work, library.name] = partial(one_by_one, bare, rows), SCALARS
    report(jobs, 3 * ROUNDS, ALONE)


def other_books() -> None:
    """One expiry's chain, and books that need bslib's slower, careful forms."""
    S, E, r, sigma, tau, q = market(OPTIONS)
    books = {
        "One rate, expiry and yield": [S, E, 0.05, sigma, 1.0, 0.01],
        "The last minutes": [S, S + (E - S) / 1000, r, sigma, tau / 1e5, q],
        "20 to 30 years": [S, E, r + 0.04, sigma / 4, 20 + 5 * tau, q + 0.04],
    }
    jobs: Jobs = {
        (book, library.name): (partial(library.call, *x), OPTIONS)
        for book, x in books.items()
        for library in LIBRARIES
        if library.vectorised
    }
    report(jobs, ROUNDS, {book: book for book in books})


def working_memory(job: Callable[[], Any], returned: int) -> float:
    """Megabytes allocated at the peak, beyond the `returned` bytes of results."""
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return (peak - returned) / 1e6


def scale() -> None:
    rows = {}
    x = market(10 * OPTIONS)
    for work, outputs in {"call": 1, "everything": 13, "implied": 1}.items():
        columns, function = arguments(work, x), getattr(BSLIB, work)
        jobs: Jobs = {
            (work, size): (partial(function, *(c[:size] for c in columns)), size)
            for size in (OPTIONS, 10 * OPTIONS)
        }
        best = best_times(jobs, 3)
        rows[WORK[work]] = [
            f"{best[key]:.0f} ns, {working_memory(job, 8 * outputs * size):.1f} MB"
            for key, (job, size) in jobs.items()
        ]
    table("Work", ["1 million options", "10 million options"], rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(f"Python {platform.python_version()}, NumPy {np.__version__}")
    for peer in LIBRARIES:
        confirm(peer)
    for part in (single_options, arrays, other_books, scale):
        print(f"\n{part.__name__.replace('_', ' ').capitalize()}")
        part()
