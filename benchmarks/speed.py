"""Time bslib beside its peers: one thread, interleaved rounds, the best CPU time."""

from peers import BSLIB, LIBRARIES, Library  # isort: skip

import platform
import time
import tracemalloc
import warnings
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

OPTIONS = 1_000_000
LOOPED = 5_000  # a library that takes one option at a time gets this many
SCALARS = 500
ROUNDS = 7
WORK = {
    "call": "call price",
    "everything": "two prices, eight Greeks",
    "implied": "implied volatility",
    "scalar": "one scalar price",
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


def one_by_one(library: Library, rows: list[list[float]]) -> None:
    for row in rows:
        library.call(*row)


def compare() -> None:
    x, jobs = market(OPTIONS), Jobs()
    for work in ("call", "everything", "implied"):
        columns = arguments(work, x)
        for library in LIBRARIES:
            size = OPTIONS if library.vectorised else LOOPED
            if function := getattr(library, work):
                jobs[work, library.name] = (
                    partial(function, *(c[:size] for c in columns)),
                    size,
                )
    rows = np.transpose(market(SCALARS)).tolist()
    for library in LIBRARIES:
        confirm(library)
        jobs["scalar", library.name] = partial(one_by_one, library, rows), SCALARS
    best = best_times(jobs, ROUNDS)

    def cell(work: str, name: str) -> str:
        if (work, name) not in best:
            return "-"
        return (
            f"{best[work, name]:,.0f} ({best[work, name] / best[work, 'bslib']:.2f}×)"
        )

    print(
        "\nNanoseconds per option (time relative to bslib; above 1, bslib is faster)\n"
    )
    print("| Library |", " | ".join(WORK.values()), "|\n|---|" + "--:|" * len(WORK))
    for library in LIBRARIES:
        print(
            f"| {library.name} |", " | ".join(cell(w, library.name) for w in WORK), "|"
        )


def hard_books() -> None:
    """Books in which nearly every option takes one of bslib's slower, careful paths."""
    S, E, r, sigma, tau, q = market(OPTIONS)
    books = {
        "the last minutes": [S, S + (E - S) / 1000, r, sigma, tau / 1e5, q],
        "20 to 30 years": [S, E, r + 0.04, sigma / 4, 20 + 5 * tau, q + 0.04],
    }
    rivals = [library for library in LIBRARIES if library.vectorised]
    jobs: Jobs = {
        (book, library.name): (partial(library.call, *x), OPTIONS)
        for book, x in books.items()
        for library in rivals
    }
    best = best_times(jobs, 3)
    print("\nNanoseconds per call price on hard books\n")
    print(
        "| Book |",
        " | ".join(x.name for x in rivals),
        "|\n|---|" + "--:|" * len(rivals),
    )
    for book in books:
        print(
            f"| {book} |", " | ".join(f"{best[book, x.name]:.0f}" for x in rivals), "|"
        )


def working_memory(job: Callable[[], Any], returned: int) -> float:
    """Megabytes allocated at the peak, beyond the `returned` bytes of results."""
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return (peak - returned) / 1e6


def scale() -> None:
    print("\nbslib: nanoseconds per option, and memory beyond inputs and outputs\n")
    print("| Work | 1 million | 10 million |\n|---|--:|--:|")
    x = market(10 * OPTIONS)
    for work, outputs in {"call": 1, "everything": 13, "implied": 1}.items():
        columns, function = arguments(work, x), getattr(BSLIB, work)
        jobs: Jobs = {
            (work, size): (partial(function, *(c[:size] for c in columns)), size)
            for size in (OPTIONS, 10 * OPTIONS)
        }
        best = best_times(jobs, 3)
        cells = (
            f"{best[key]:.0f} ns, {working_memory(job, 8 * outputs * size):.1f} MB"
            for key, (job, size) in jobs.items()
        )
        print(f"| {WORK[work]} |", " | ".join(cells), "|")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(f"Python {platform.python_version()}, NumPy {np.__version__}")
    compare()
    hard_books()
    scale()
