"""The worst error of bslib and its peers against the book's formulas at 60 digits."""

from peers import LIBRARIES, Library  # isort: skip

import argparse
import sys
import warnings
from pathlib import Path
from typing import Any

import numpy as np

sys.path.append(str(Path(__file__).parents[1] / "tests" / "numeric"))
import exact_values  # noqa: E402

BOUND = 4
COLUMNS = ("price", "delta", "gamma", "theta", "vega", "rho", "implied")


def measure(library: Library, options: Any, truth: Any, quotes: Any) -> dict[str, Any]:
    """The errors in each column, calls and puts together."""
    found: dict[str, list[Any]] = {}
    for name, values in library.everything(*options).items():
        column = "price" if name in ("call", "put") else name.split("_")[-1]
        plain = np.asarray(values) * library.scale.get(column, 1)
        found.setdefault(column, []).append(exact_values.errors(plain, truth[name]))
    if library.implied:
        prices, answers = quotes
        asked = answers[:, 0] != 0
        columns = np.array([*options[:3], prices, *options[4:]])[:, asked]
        sigma = library.implied(*np.ascontiguousarray(columns)) if asked.any() else []
        found["implied"] = [exact_values.errors(sigma, answers[asked])]
    return {column: np.concatenate(parts) for column, parts in found.items()}


def worst(errors: Any) -> str:
    """The largest error, and the share of cases with no finite answer."""
    if errors is None:
        return "-"
    errors = errors[~np.isnan(errors)]
    failed = np.isinf(errors)
    top = errors[~failed].max(initial=0)
    text = f"{top:.1f}" if top < 100 else f"{top:.0f}" if top < 1e4 else f"{top:.0e}"
    return f"{text} ({failed.sum():,} failed)" if failed.any() else text


def table(title: str, rows: dict[str, dict[str, Any]]) -> None:
    print(f"\n| {title} |", " | ".join(COLUMNS), "|\n|---|" + "--:|" * len(COLUMNS))
    for name, errors in rows.items():
        print(f"| {name} |", " | ".join(worst(errors.get(c)) for c in COLUMNS), "|")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=1000, help="options in each family")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    results: dict[str, dict[str, Any]] = {library.name: {} for library in LIBRARIES}
    for family, options in exact_values.families(
        arguments.size, arguments.seed
    ).items():
        truth = exact_values.exact(options)
        quotes = exact_values.quotes(options, truth["call"], "call")
        for library in LIBRARIES:
            results[library.name][family] = measure(library, options, truth, quotes)
    overall = {
        name: {
            c: np.concatenate([f[c] for f in found.values()]) for c in found["ordinary"]
        }
        for name, found in results.items()
    }
    ours = overall["bslib"]
    counts = ", ".join(f"{c} {np.count_nonzero(~np.isnan(ours[c])):,}" for c in COLUMNS)
    print(f"Worst relative error in units of eps·max(1, κ). Values compared: {counts}.")
    table("All families", overall)
    for family in ("ordinary", "any moneyness"):
        table(family.capitalize(), {k: found[family] for k, found in results.items()})
    table("bslib, by family", results["bslib"])
    largest = max(np.nanmax(errors) for errors in ours.values())
    print(f"\nbslib's worst error is {largest:.2f}; the bound is {BOUND}.")
    return int(largest > BOUND)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    sys.exit(main())
