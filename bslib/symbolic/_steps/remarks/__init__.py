"""Say what a step takes for granted, where its equation alone could mislead.

`constants` says what was held, `domains` for which values, and `names` what a name
stands for. `page` remembers what has been displayed. No verdict depends on any of it.
"""

from collections.abc import Sequence

import sympy as sp

from ..._atoms import Side
from ..._input import expression
from ..where import Condition, note
from . import constants, domains, names
from .page import accept, hints, remember, remember_equation

__all__ = ["accept", "caveats", "condition", "hints", "remember", "remember_equation"]


def condition(sides: Sequence[Side], where: Condition) -> str:
    """`where` as a sentence, which says if it matters when the values go in."""
    sentence = note(where)
    if constants.would_move(sp.Tuple(*map(expression, sides)), where):
        return f"{sentence.removesuffix('.')}, after differentiating."
    return sentence


def caveats(sides: Sequence[Side], where: Condition = None) -> list[str]:
    r"""Sentences without which the displayed sides could mislead.

    >>> from bslib.symbolic.model import call
    >>> from bslib.symbolic.notation import D, q
    >>> caveats([D(call, q), 0])
    ['Beware: $C$ is taken not to depend on $q$.']
    """
    formulas = sp.Tuple(*map(expression, sides))
    found = [
        *domains.remarks(formulas, where),
        *constants.remarks(formulas),
        *names.remarks(formulas, where),
    ]
    return list(dict.fromkeys(found))
