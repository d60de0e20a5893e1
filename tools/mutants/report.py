"""Say what happened to the mutants."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from .equivalence import Key
from .mutant import Mutant
from .replay import CATCHES, Outcome

_HEADINGS = {
    "equivalent": "Equivalent",
    "error": "NOT CAUGHT: an exception that is not a failed check",
    "timeout": "NOT CAUGHT: out of time",
    "survived": "NOT CAUGHT: survived",
}


def excuse(
    outcomes: Mapping[Mutant, Outcome], reasons: Mapping[Key, str]
) -> dict[Mutant, Outcome]:
    """The outcomes, with each survivor that is in the list counted as equivalent."""
    return {
        mutant: Outcome("equivalent", f"listed: {reasons[mutant.key]}")
        if outcome.status == "survived" and mutant.key in reasons
        else outcome
        for mutant, outcome in outcomes.items()
    }


def stale(
    entries: Collection[Key],
    mutants: Sequence[Mutant],
    outcomes: Mapping[Mutant, Outcome],
) -> list[Key]:
    """The entries that name no mutant, or only ones that were tried and need none."""
    live = {
        mutant.key
        for mutant in mutants
        if mutant not in outcomes or outcomes[mutant].status == "survived"
    }
    return [key for key in entries if key not in live]


def report(
    outcomes: Mapping[Mutant, Outcome], stale_keys: Sequence[Key], broken: Sequence[str]
) -> bool:
    """Print all but the catches, then the counts. Returns whether the run passes."""
    for status, heading in _HEADINGS.items():
        chosen = [mutant for mutant in outcomes if outcomes[mutant].status == status]
        if chosen:
            print(f"\n{heading}")
        for before, mutant in zip([None, *chosen], chosen, strict=False):
            formula = mutant.formula
            if before is None or before.formula is not formula:
                place = f"{formula.source.path.name}, {formula.statement.place}"
                title = f"{place}, {formula.role} {formula.label}".rstrip()
                print(f"  {title}\n    typed   {mutant.key[1]}")
            print(f"    mutant  {mutant.key[2]}")
            print(f"            [{mutant.fault.kind}; {outcomes[mutant].detail}]")
    print()
    for file, typed, changed in stale_keys:
        print(f"STALE in the list of equivalents: {file}: {typed}  ->  {changed}")
    for message in broken:
        print(f"FAILS WITHOUT ANY MUTANT: {message}")
    count = Counter(outcome.status for outcome in outcomes.values())
    caught = sum(count[status] for status in CATCHES)
    print(
        f"{len(outcomes)} mutants: {caught} caught ({count['refuted']} refuted, "
        f"{count['undecided']} undecided, {count['refused']} refused), "
        f"{count['equivalent']} equivalent, "
        f"{count['survived']} survived, {count['error']} errors, "
        f"{count['timeout']} timed out; {len(stale_keys)} stale entries, "
        f"{len(broken)} failing notebooks"
    )
    return caught + count["equivalent"] == len(outcomes) and not (stale_keys or broken)
