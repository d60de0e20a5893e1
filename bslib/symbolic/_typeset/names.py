"""Typeset names and numbers, and tell how tightly a piece of LaTeX holds together."""

import re
from decimal import Decimal
from enum import IntEnum

import sympy as sp

from .._calls import COEFFICIENT
from .tex import OPERATORS, RELATIONS, SIGNS, outermost


class Binding(IntEnum):
    """How tightly a piece holds together. The looser, the sooner it needs brackets."""

    PHRASE = -1  # coefficient of dW in f: it would take in a term that followed
    SUM = 0  # a + b
    NEGATIVE = 1  # -ab: a minus sign, then something that holds tighter
    OPEN = 2  # a/b, or lim f: it would take in a factor that followed
    PRODUCT = 3  # ab, a², a stacked fraction: it needs brackets under a power
    ATOM = 4  # a, N(x), (a + b)


def binding_of(text: str) -> Binding:
    r"""Judge LaTeX that the printer did not write, such as a quantity's name.

    >>> [binding_of(name).name for name in ("C(S, T)", r"W^{\mathbb{Q}}", "C - P")]
    ['ATOM', 'PRODUCT', 'SUM']
    """
    if text.startswith(COEFFICIENT):
        return Binding.PHRASE
    parts = [part for part in outermost(text) if part.head not in ("'", r"\!")]
    heads = [part.head for part in parts]
    if {*heads} & {*SIGNS, *RELATIONS, r"\mid", r"\bmod", ","}:
        return Binding.SUM
    differentiates = re.search(r"\\frac\{\\partial(\^\{?\w\}?)?\}", text)
    operates = text.startswith(r"\mathcal{L}")
    if {*heads} & {*OPERATORS, r"\int", "/"} or differentiates or operates:
        return Binding.OPEN
    nesting = [part.nesting for part in parts]
    single = nesting in ([0], [1, -1]) or (nesting == [0, 1, -1] and text[-1] == ")")
    if single and not parts[-1].above and text[-1] != "'" and "frac" not in heads[0]:
        return Binding.ATOM
    return Binding.PRODUCT


def is_differential(name: str) -> bool:
    r"""True for names such as dt, dW_t, d\Pi and \Delta t, but not for d_1."""
    return bool(re.match(r"(d|\\[Dd]elta )\s*([A-Za-z](?![A-Za-z])|\\[A-Za-z])", name))


def symbol_name(name: str) -> str:
    r"""LaTeX for the name of a symbol or a function.

    >>> print(*map(symbol_name, ["sigma", "S0", "dW_t", "dPi", "spot"]))
    \sigma S_{0} dW_{t} d\Pi \mathrm{spot}
    """
    if "\\" in name or "{" in name or not re.fullmatch(r"[\w^]+", name):
        return name
    text = str(sp.latex(sp.Symbol(name)))
    word = re.match(r"[A-Za-z]{2,}", text)
    if word is None:
        return text
    if name[0] == "d" and name[1:]:
        rest = symbol_name(name[1:])
        if not rest.startswith(r"\mathrm") and not is_differential(rest):
            return f"d{rest}"
    return rf"\mathrm{{{word[0]}}}{text[word.end() :]}"


def decimal(number: sp.Float) -> str:
    r"""The digits that were typed, or as many as the number holds.

    >>> print(decimal(sp.Float(0.05)), decimal(sp.Float(2.5e-12)))
    0.05 2.5 \times 10^{-12}
    """
    is_double = number._prec == 53 and sp.Float(float(number)) == number
    digits = Decimal(repr(float(number)) if is_double else str(number))
    if not digits or -7 < digits.adjusted() < 16:
        return f"{digits:f}"
    mantissa, power = f"{digits:e}".split("e")
    mantissa = mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa
    ten = f"10^{{{int(power)}}}"
    return ten if mantissa == "1" else rf"{mantissa} \times {ten}"
