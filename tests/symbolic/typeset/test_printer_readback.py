"""What is displayed means what was checked.

Random formulas are printed, read back by a grammar that shares nothing with the
printer, and evaluated. The grammar reads as a person does: spaces mean nothing, so
`2 3` is 23, and it rejects what could be read two ways, such as a/bc.
"""

import random
import re

import lark
import mpmath
import pytest
import sympy as sp

from bslib.symbolic import latex, named
from bslib.symbolic._atoms import as_written
from bslib.symbolic._typeset.lines import LINE
from bslib.symbolic._typeset.printer import equation
from bslib.symbolic._typeset.tex import width

GRAMMAR = r"""
?sum: term | "-" term -> neg | sum "+" term -> add | sum "-" term -> sub
?term: product | product "/" power -> div
?product: power | product power -> mul | product ("\\cdot" | "\\times") power -> mul
?power: atom | atom "^{" sum "}" -> pow
?atom: NUMBER -> number
    | LETTER -> letter
    | "(" sum ")" | "[" sum "]"
    | "\\frac{" sum "}" "{" sum "}" -> div
    | "\\sqrt{" sum "}" -> sqrt
    | "\\exp(" sum ")" -> exp
    | "\\ln(" sum ")" -> ln
    | "\\left|" sum "\\right|" -> abs
NUMBER: /\d+(\.\d+)?/
LETTER: /d_1|dt|[abce]|\\sigma/
"""
POINT = {"a": 1.25, "b": 0.75, "c": 2.5, r"\sigma": 0.375, "dt": 0.625, "d_1": 1.75}
MP = mpmath.mp.clone()
MP.dps = 40


@lark.v_args(inline=True)
class Value(lark.Transformer):
    from operator import abs, add, mul, neg, pow, sub
    from operator import truediv as div

    sqrt, exp, ln = map(staticmethod, (MP.sqrt, MP.exp, MP.ln))

    def number(self, digits):
        return MP.mpf(str(digits))

    def letter(self, name):
        return +MP.e if name == "e" else MP.mpf(POINT[name])


PARSER = lark.Lark(GRAMMAR, start="sum", parser="lalr")


def read(text):
    """The value of each side of an equation in LaTeX."""
    for row in text.split(r"\\"):
        assert row.count(r"\left") == row.count(r"\right")
    text = re.sub(r"\\(begin|end)\{aligned\}|\\\\|&|\\q?quad|\{\}|\\[,!]|\s", "", text)
    text = re.sub(r"\\(left|right|bigg?[lr])(?=[][()])", "", text).replace("{-}", "-")
    assert not re.search(r"\d\\frac\{\d+\}\{\d+\}", text), "reads as a mixed number"
    return [Value().transform(PARSER.parse(side)) for side in text.split("=")]


a, b, c, sigma, dt = SYMBOLS = sp.symbols("a b c sigma dt", positive=True)
AT = dict(zip(SYMBOLS, map(sp.Rational, POINT.values()), strict=False))
NAMES = {
    "d1": named("d_1", sp.Rational(POINT["d_1"])),
    "gap": named("c - a", c - a),
    "loss": named("-b", -b),
    "square": named("a^{2}", a**2),
    "ratio": named("a/c", a / c),
    "double": named("2 b", 2 * b),
}
SYMPY = {
    **{symbol.name: symbol for symbol in SYMBOLS},
    **NAMES,
    **{"n": sp.sympify, "half": sp.S.Half, "third": sp.Rational(-2, 3)},
    **{"sqrt": sp.sqrt, "exp": sp.exp, "ln": sp.log, "Abs": sp.Abs},
}
NUMERIC = {
    **{symbol.name: MP.mpf(float(value)) for symbol, value in AT.items()},
    **{key: MP.mpf(float(name.value.subs(AT))) for key, name in NAMES.items()},
    **{"n": lambda x: MP.mpf(str(x)), "half": MP.mpf(0.5), "third": MP.mpf(-2) / 3},
    **{"sqrt": MP.sqrt, "exp": MP.exp, "ln": MP.ln, "Abs": abs},
}
LEAVES = [*"abcabc", "sigma", "dt", *NAMES, "half", "third"]
LEAVES += ["n(1)", "n(2)", "n(3)", "n(-1)", "n(-2)", "n(0.25)", "n(-1.5)"]
FORMS = 3 * ["({} + {})", "({} - {})", "({} * {})", "({} / {})", "(-{})"]
FORMS += ["({} ** 2)", "({} ** -1)", "({} ** -2)", "(Abs({}) ** {leaf})", "Abs({})"]
FORMS += ["sqrt(Abs({}))", "({leaf} ** 3)", "exp({} / n(50))", "ln(Abs({}))"]


def formula(rng, depth):
    if depth == 0 or rng.random() < 0.15:
        return rng.choice(LEAVES)
    parts = (formula(rng, depth - 1) for _ in range(2))
    return rng.choice(FORMS).format(*parts, leaf=rng.choice(LEAVES))


def cases(seed, count, build):
    """Python source and its value, for formulas that are finite and not near zero."""
    rng = random.Random(seed)
    while count:
        source = build(rng)
        try:
            value = eval(source, dict(NUMERIC))
        except (ZeroDivisionError, OverflowError):
            continue
        if 1e-6 < abs(value) < 1e6:
            count -= 1
            yield source, value


def assert_reads_as(text, *values):
    found = read(text)
    assert len(found) == len(values)
    for one, other in zip(found, values, strict=True):
        assert abs(one - other) <= 1e-9 * abs(other), text


@pytest.mark.parametrize("seed", range(4))
def test_a_typed_formula_reads_back(seed):
    for source, value in cases(seed, 120, lambda rng: formula(rng, 2 + seed % 3)):
        assert_reads_as(latex(eval(f"lambda: {source}", dict(SYMPY))), value)


def test_an_evaluated_formula_reads_back():
    # A name is opaque to SymPy, which would write |exp(name)| as exp(re(name)).
    plain = {**SYMPY, **{key: name.value for key, name in NAMES.items()}}
    for source, value in cases(10, 100, lambda rng: formula(rng, 3)):
        assert_reads_as(latex(eval(source, plain)), value)


def long_formula(rng):
    total = " - ".join(formula(rng, 2) for _ in range(rng.randint(1, 14)))
    return rng.choice(
        ["{0}", "a * ({0}) + b", "({0}) / c", "c / ({0})", "({0}) ** 2 * ({0})"]
    ).format(total)


def test_broken_lines_read_back_and_fit():
    sides = list(cases(20, 60, long_formula))
    broken = 0
    for pair in zip(sides[::2], sides[1::2], strict=True):
        typed = [as_written(eval(f"lambda: {s}", dict(SYMPY))) for s, _ in pair]
        text = equation(typed, ["="])
        assert_reads_as(text, *(value for _, value in pair))
        broken += r"\\" in text
        for row in re.sub(r"\\(begin|end)\{aligned\}|&", "", text).split(r"\\"):
            assert width(row) <= LINE, text
    assert broken > 20


@pytest.mark.parametrize("text", ["a/b c", "a^{2}^{3}", "a + -b", "a/b/c"])
def test_the_reader_rejects_what_is_ambiguous(text):
    with pytest.raises(lark.UnexpectedInput):
        read(text)
