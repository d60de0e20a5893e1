"""Typeset an expression as a textbook would.

Each part of an expression becomes a `_Piece`: its LaTeX, and how tightly that holds
together. The part around it decides from this whether brackets are needed.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.parameters import evaluate
from sympy.printing.latex import LatexPrinter

from .._atoms import N, N_prime, Named, O, Side, Typeset, as_written
from .lines import LINE, lay_out
from .names import Binding, binding_of, decimal, is_differential, symbol_name
from .order import factors, is_divisor, terms
from .tex import is_tall, width

_LONGEST_EXPONENT = 13  # in em, at full size; a longer one is set as exp(...)
_LONGEST_SLASH = 9.5
_LONGEST_STACK = LINE - 5  # a fraction or a root cannot be broken across lines

_RELATIONS = {"==": "=", "!=": r"\ne", "<=": r"\le", ">=": r"\ge", "<": "<", ">": ">"}
_FUNCTIONS = {
    N: "N",
    N_prime: "N'",
    O: "O",
    sp.Max: r"\max",
    sp.Min: r"\min",
    **{f: rf"\{f.__name__}" for f in (sp.sin, sp.cos, sp.tan, sp.sinh, sp.cosh)},
    **{f: rf"\operatorname{{{f.__name__}}}" for f in (sp.erf, sp.erfc)},
}


def latex(expression: Side) -> str:
    r"""LaTeX for an expression, or for `lambda: expression` in the order typed.

    >>> from bslib.symbolic.notation import E, N, S, r, sigma, tau, x
    >>> print(latex(lambda: (r - sigma**2 / 2) * tau))
    \left(r - \frac{\sigma^{2}}{2}\right) \tau
    >>> print(latex(lambda: S * N(x) - E * sp.exp(-r * tau)))
    S N(x) - E e^{-r \tau}
    """
    expression = as_written(expression)
    with evaluate(True):
        return _print(sp.sympify(expression, strict=True)).text


Typeset.typeset = latex


def equation(sides: Sequence[Side], relations: Sequence[str]) -> str:
    """LaTeX for sides[0] relations[0] sides[1] ..., broken into lines if long."""
    return lay_out([latex(side) for side in sides], relations)


class _Piece(NamedTuple):
    text: str
    binding: Binding = Binding.ATOM

    def at_least(self, binding: Binding) -> str:
        """The text, in brackets if it holds together less tightly than this."""
        if self.binding >= binding:
            return self.text
        if re.search(r"(?<!\\!)\\left\(", self.text) and is_tall(self.text):
            return rf"\left[{self.text}\right]"
        return rf"\left({self.text}\right)"


_ONE = _Piece("1")


def _print(e: sp.Basic, small: bool = False) -> _Piece:
    """Choose the layout for one node.

    `small` is true in a script or a fraction, where a slash reads better.
    """
    match e:
        case Named():
            return _ready(e.name)
        case sp.Symbol():
            return _ready(symbol_name(e.name))
        case sp.Number():
            return _number(e, small)
        case sp.Add():
            return _sum(terms(e), small)
        case sp.Mul():
            return _product(factors(e), small)
        case sp.Pow() if is_divisor(e):
            return _product([e], small)
        case sp.Pow():
            return _power(e.base, e.exp, small)
        case sp.Piecewise():
            return _cases(e)
        case sp.Function() | sp.Max() | sp.Min():
            return _function(e, small)
        case sp.Derivative():
            return _derivative(e)
        case sp.Subs():
            return _evaluated_at(e)
        case sp.Limit():
            return _limit(*e.args)
        case sp.Integral():
            return _integral(e)
        case sp.Sum():
            return _series(e)
        case sp.Rel():
            return _relation(e, small)
    return _as_sympy_would(e)


def _ready(text: str) -> _Piece:
    """A piece from LaTeX that was written elsewhere."""
    return _Piece(text, binding_of(text))


def _as_sympy_would(e: sp.Basic) -> _Piece:
    return _ready(_Fallback(e).doprint(e))


class _Fallback(LatexPrinter):
    """SymPy's own layout for a node that has none here, around our parts."""

    def __init__(self, node: sp.Basic) -> None:
        super().__init__({"order": "none"})
        self._node = node

    def _print(self, e: object, **settings: object) -> str:
        if e is self._node or not isinstance(e, sp.Basic):
            return str(super()._print(e, **settings))
        return _print(e).text


# Arithmetic


def _number(e: sp.Number, small: bool) -> _Piece:
    if e.is_extended_negative:
        return _negated(_number(-e, small))
    if e.is_Float:
        text = decimal(e)
        return _Piece(text, Binding.PRODUCT if "^" in text else Binding.ATOM)
    if e.is_Integer:
        return _Piece(str(e))
    if e.is_Rational:
        return _fraction(_Piece(str(e.p)), _Piece(str(e.q)), small)
    return _as_sympy_would(e)  # ∞


def _relation(e: sp.Rel, small: bool) -> _Piece:
    left, right = (_print(side, small).text for side in e.args)
    return _Piece(f"{left} {_RELATIONS[e.rel_op]} {right}", Binding.SUM)


def _negated(piece: _Piece) -> _Piece:
    return _Piece(f"-{piece.at_least(Binding.OPEN)}", Binding.NEGATIVE)


def _sum(parts: Sequence[sp.Expr], small: bool) -> _Piece:
    text = _print(parts[0], small).at_least(Binding.SUM)
    for part in parts[1:]:
        piece = _print(part, small)
        if piece.binding == Binding.NEGATIVE:
            text += f" - {piece.text[1:]}"
        else:
            text += f" + {piece.at_least(Binding.OPEN)}"
    return _Piece(text, Binding.SUM)


def _product(parts: Sequence[sp.Expr], small: bool) -> _Piece:
    negative, parts = _signed_factors(parts)
    # Each divisor goes under the factors typed since the last fraction.
    groups: list[tuple[list[sp.Expr], list[sp.Expr]]] = [([], [])]
    for part in parts:
        above, below = groups[-1]
        if is_divisor(part):
            below.append(sp.Pow(part.base, -part.exp, evaluate=False))
        elif part.is_Rational and part.q > 1 and part.p > 0:
            groups.append(([sp.Integer(part.p)], [sp.Integer(part.q)]))
        elif below:
            groups.append(([part], []))
        else:
            above.append(part)
    groups = [
        split for group in groups for split in _unstacked(*group) if split != ([], [])
    ]
    pieces = []
    for above, below in groups:
        top = _side_by_side([_factor(part, small or bool(below)) for part in above])
        if below:
            bottom = _side_by_side([_factor(part, True) for part in below])
            if max(width(top.text), width(bottom.text)) > _LONGEST_STACK:
                top = _long_fraction(above, below)
            else:
                top = _fraction(top, bottom, small and len(groups) == 1)
        pieces.append(top)
    piece = _side_by_side(pieces)
    return _negated(piece) if negative else piece


def _signed_factors(parts: Sequence[sp.Expr]) -> tuple[bool, list[sp.Expr]]:
    """Undo Python's nesting of a*b*c, and take out a leading minus sign."""
    first, *rest = parts
    negative = bool(first.is_Number and first.is_extended_negative)
    if first.is_Mul:
        negative, inner = _signed_factors(factors(first))
        parts = [*inner, *rest]
    elif first is sp.S.NegativeOne and rest:
        twice, inner = _signed_factors(rest)
        parts = rest if twice else inner
    elif negative:
        parts = [-first, *rest]
    if not all(part.is_number for part in parts):  # in arithmetic, a 1 is a datum
        parts = [part for part in parts if part is not sp.S.One]
    return negative, list(parts)


def _unstacked(
    above: list[sp.Expr], below: list[sp.Expr]
) -> list[tuple[list[sp.Expr], list[sp.Expr]]]:
    """Keep a derivative or an integral out of a numerator, as in (∂F/∂x)(1/S)."""
    large = sp.Derivative | sp.Subs | sp.Integral | sp.Sum | sp.Limit
    found = [i for i, part in enumerate(above) if isinstance(part, large)]
    if not found or any(part.has(*large.__args__) for part in below):
        return [(above, below)]
    if all(part.is_number for part in below):
        return [(above[: found[0]], below), (above[found[0] :], [])]
    return [(above[: found[-1] + 1], []), (above[found[-1] + 1 :], below)]


def _factor(e: sp.Expr, small: bool) -> _Piece:
    if e.is_Pow and e.exp is sp.S.One:
        return _print(e.base, small)
    piece = _print(e, small)
    if e.is_Mul and r"\,d" in piece.text and not is_tall(piece.text):
        return piece._replace(binding=Binding.SUM)  # as typed in 2(μS dt)(σS dW)
    return piece


def _side_by_side(pieces: Sequence[_Piece]) -> _Piece:
    if len(pieces) < 2:
        return pieces[0] if pieces else _ONE
    last = pieces[-1]
    texts = [_followed_by(piece, after) for piece, after in pairwise(pieces)]
    texts.append(last.at_least(Binding.OPEN))
    text = texts[0]
    for before, after in pairwise(texts):
        text += _gap(before, after) + after
    is_open = last.binding == Binding.OPEN
    return _Piece(text, Binding.OPEN if is_open else Binding.PRODUCT)


def _followed_by(piece: _Piece, after: _Piece) -> str:
    """A factor, bracketed if it would take in the next. 𝓛 does not act on dt."""
    if piece.text.startswith(r"\mathcal{L}") and after.text == "dt":
        return piece.at_least(Binding.OPEN)
    return piece.at_least(Binding.PRODUCT)


def _gap(before: str, after: str) -> str:
    """What separates two factors: a dot, a thin space or nothing."""
    number, ratio = r"[\d.]+", r"\\frac\{[\d.]+\}\{[\d.]+\}"
    if re.match(rf"{number}|{ratio}|\\left\(-{number}\\right", after):
        return r" \cdot "
    if re.search(r"\d$", before) and re.match(r"\\frac\{\d", after):
        return r" \cdot "
    word = r"\\(text|mathrm)\{[^}]*\}"
    ends_spaced = re.search(
        rf"({word}|\\[Dd]elta|(?<![\\\w])d(\\[A-Za-z]+|[A-Za-z]))$", before
    )
    if before.endswith((r"\right)", r"\right]")):  # TeX leaves a space there itself
        return " "
    if is_differential(after) or is_differential(before):
        return r"\," if after[0] == "d" else r"\, "
    return r"\, " if ends_spaced or re.match(word, after) else " "


def _fraction(top: _Piece, bottom: _Piece, small: bool) -> _Piece:
    both = f"{top.text} {bottom.text}"
    if small and not is_tall(both) and width(both) <= _LONGEST_SLASH:
        is_power = re.fullmatch(r"(\\[A-Za-z]+|\w)(_\{?\w+\}?)?\^\{\d\}", bottom.text)
        under = bottom.text if is_power else bottom.at_least(Binding.ATOM)
        return _Piece(f"{top.at_least(Binding.PRODUCT)}/{under}", Binding.OPEN)
    text = rf"\frac{{{_snug(top.text)}}}{{{_snug(bottom.text)}}}"
    return _Piece(text, Binding.PRODUCT)


def _long_fraction(above: Sequence[sp.Expr], below: Sequence[sp.Expr]) -> _Piece:
    """A fraction that is too wide for a line, as a product, which can be broken."""
    top = [_factor(part, False) for part in above]
    bottom = _side_by_side([_factor(part, False) for part in below])
    if width(bottom.text) <= _LONGEST_STACK:
        return _side_by_side([_fraction(_ONE, bottom, False), *top])
    inverse = _Piece(f"{bottom.at_least(Binding.ATOM)}^{{-1}}", Binding.PRODUCT)
    return _side_by_side([*top, inverse])


def _snug(text: str) -> str:
    """Plain brackets where nothing is tall: TeX's sizes are large for small type."""
    if is_tall(text):
        return text
    return re.sub(r"(\\!)?\\left(?=[(\[])|\\right(?=[)\]])", "", text)


def _power(base: sp.Expr, exponent: sp.Expr, small: bool) -> _Piece:
    if exponent is sp.S.Half and width(inside := _print(base).text) < _LONGEST_STACK:
        return _Piece(rf"\sqrt{{{inside}}}")
    script = _snug(_print(exponent, small=True).text)
    if base is sp.E:
        flat = re.sub(r"\\frac\{\d\}\{\d\}", "1", script)
        if is_tall(flat) or width(script) > _LONGEST_EXPONENT:
            return _call(r"\exp", [exponent], small)._replace(binding=Binding.PRODUCT)
    piece = _print(base, small)
    if base.is_Pow or isinstance(base, sp.log):  # √x² and ln(x)² can be misread
        piece = piece._replace(binding=Binding.PRODUCT)
    if is_differential(piece.text) and not base.is_Mul and not base.is_Add:
        piece = _Piece(f"({piece.text})")
    return _Piece(f"{piece.at_least(Binding.ATOM)}^{{{script}}}", Binding.PRODUCT)


# Functions


def _function(e: sp.Expr, small: bool) -> _Piece:
    match e:
        case sp.exp():
            return _power(sp.E, e.args[0], small)
        case sp.log():
            return _logarithm(*e.args, small=small)
        case sp.Abs():
            return _Piece(rf"\left|{_print(e.args[0], small).text}\right|")
        case sp.factorial():
            operand = _print(e.args[0]).at_least(Binding.ATOM)
            return _Piece(f"{operand}!", Binding.PRODUCT)
        case sp.Max() | sp.Min():
            # SymPy sorts these even behind `lambda:`. A payoff has its constant last.
            parts = sorted(e.args, key=lambda part: bool(part.is_Number))
            return _call(_FUNCTIONS[e.func], parts, small)
        case AppliedUndef():
            return _call(symbol_name(e.name), e.args, small)
    if e.func in _FUNCTIONS:
        return _call(_FUNCTIONS[e.func], e.args, small)
    return _as_sympy_would(e)


def _call(head: str, arguments: Sequence[sp.Expr], small: bool) -> _Piece:
    inside = ", ".join(_print(argument, small).text for argument in arguments)
    if is_tall(inside) or r"\left" in inside:
        return _Piece(rf"{head}\!\left({inside}\right)")
    return _Piece(f"{head}({inside})")


def _logarithm(
    argument: sp.Expr, base: sp.Expr | None = None, *, small: bool
) -> _Piece:
    head = r"\ln" if base is None else rf"\log_{{{_print(base, True).text}}}"
    slashed = _print(argument, small=True).text
    return _call(head, [argument], small or r"\left" not in slashed)


def _cases(e: sp.Piecewise) -> _Piece:
    rows = (
        rf"{_print(value).text} & \text{{otherwise}}"
        if condition is sp.true
        else rf"{_print(value).text} & \text{{if }} {_print(condition).text}"
        for value, condition in e.args
    )
    text = r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"
    return _Piece(text, Binding.OPEN)


# Calculus


def _derivative(e: sp.Derivative) -> _Piece:
    def raised(text: str, order: sp.Expr) -> str:
        return text if order == 1 else f"{text}^{{{_print(order, True).text}}}"

    top = raised(r"\partial", sum(order for _, order in e.variable_count))
    bottom = r"\,".join(
        raised(rf"\partial {_print(variable).at_least(Binding.ATOM)}", order)
        for variable, order in e.variable_count
    )
    f, operand = e.expr, _print(e.expr)
    if isinstance(f, AppliedUndef) and _go_without_saying(f.args, e):
        operand = _Piece(symbol_name(f.name))
    is_name = isinstance(f, Named | sp.Symbol | AppliedUndef | N | N_prime)
    if is_name and operand.binding >= Binding.PRODUCT and not is_tall(operand.text):
        text = rf"\frac{{{top} {operand.text}}}{{{bottom}}}"
        return _Piece(text, Binding.PRODUCT)
    text = rf"\frac{{{top}}}{{{bottom}}} {operand.at_least(Binding.ATOM)}"
    return _Piece(text, Binding.OPEN)


def _go_without_saying(arguments: Sequence[sp.Expr], e: sp.Derivative) -> bool:
    """Whether ∂V/∂S will do. It will not for V(S, T) or V(E, t), at one place only."""
    places = ("T", "E") if "t" in map(str, arguments) else ("T",)
    symbols = {x for x in arguments if x.is_Symbol and x.name not in places}
    varied = {variable for variable, _ in e.variable_count}
    return len(symbols) == len(arguments) and varied <= symbols


def _evaluated_at(e: sp.Subs) -> _Piece:
    """F′(a) for a function of one variable, and otherwise an evaluation bar."""
    body, variables, point = e.args
    if isinstance(body, sp.Derivative) and isinstance(body.expr, AppliedUndef):
        order = body.derivative_count
        if body.expr.args == tuple(variables) and len(point) == 1:
            primes = "'" * order if order in (1, 2, 3) else f"^{{({order})}}"
            return _call(symbol_name(body.expr.name) + primes, point, False)
    taken = {symbol.name for symbol in e.atoms(sp.Symbol)}
    spare = sp.numbered_symbols("x", start=1, exclude=sp.symbols(sorted(taken)))
    letters = (s for s in sp.symbols("x y z u v w") if s.name not in taken)
    names = {v: next(letters, None) or next(spare) for v in variables if v.is_Dummy}
    with evaluate(False):
        body = body.xreplace(names)
    place = r",\, ".join(
        f"{_print(names.get(variable, variable)).text} = {_print(value, True).text}"
        for variable, value in zip(variables, point, strict=True)
    )
    inside = _print(body).at_least(Binding.OPEN)
    return _Piece(rf"\left.{inside}\right|_{{{place}}}", Binding.PRODUCT)


def _limit(
    body: sp.Expr, variable: sp.Symbol, point: sp.Expr, side: sp.Symbol
) -> _Piece:
    target = _print(point, small=True)
    place = target.text
    if str(side) in ("+", "-") and point not in (sp.oo, -sp.oo):
        place = f"{target.at_least(Binding.ATOM)}^{{{side}}}"
    head = rf"\lim_{{{_print(variable).text} \to {place}}}"
    return _Piece(f"{head} {_print(body).at_least(Binding.OPEN)}", Binding.OPEN)


def _integral(e: sp.Integral) -> _Piece:
    text = _operand(e.function)
    for variable, *bounds in e.limits:
        ends = [_print(bound, small=True).text for bound in bounds]
        marks = "".join(map("{}{{{}}}".format, "_^"[2 - len(ends) :], ends))
        text = rf"\int{marks} {text}\,d{_print(variable).text}"
    return _Piece(text, Binding.OPEN)


def _series(e: sp.Sum) -> _Piece:
    text = _operand(e.function)
    for limits in e.limits:
        index, first, last = (_print(part, small=True).text for part in limits)
        text = rf"\sum_{{{index} = {first}}}^{{{last}}} {text}"
    return _Piece(text, Binding.OPEN)


def _operand(e: sp.Expr) -> str:
    while e.is_Mul and len(e.args) == 2 and e.args[0] is sp.S.One:
        e = e.args[1]  # behind `lambda:`, SymPy multiplies an integrand by 1
    return _print(e).at_least(Binding.OPEN)
