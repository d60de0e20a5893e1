"""The expression types that the book adds to SymPy, and how to take them out again."""

from __future__ import annotations

import re
import traceback
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import TypeAlias

import mpmath
import sympy as sp
from sympy.core.function import UndefinedFunction
from sympy.core.parameters import evaluate
from sympy.core.symbol import Str
from sympy.printing.codeprinter import CodePrinter
from sympy.printing.printer import Printer

# What a reader may give as one side of a claim: behind `lambda:`, it is kept as typed.
Side: TypeAlias = sp.Expr | float | Callable[[], sp.Expr | float]
# A value for each symbol or longer key, and a Lambda for each arbitrary function.
Substitutions: TypeAlias = Mapping[sp.Expr | UndefinedFunction, Side]
_Numeric: TypeAlias = Callable[[mpmath.mpf], mpmath.mpf]

CARET = "In Python a power is written with `**`, as in `sigma**2`, and not with `^`."


class Typeset:
    """Makes an expression of ours display through the book's printer."""

    typeset: Callable[[Side], str]  # the printer, which sets it when it is imported

    def _latex(self, printer: Printer, exp: str | None = None) -> str:
        text = Typeset.typeset(self)
        return text if exp is None else rf"\left({text}\right)^{{{exp}}}"


class _Normal(Typeset, sp.Function):
    """What N and N′ share: each is positive, and keeps a float as it was typed."""

    nargs = 1

    @classmethod
    def _should_evalf(cls, z: sp.Expr) -> int:
        return -1  # SymPy would turn N(10.0) into 1.0 before the checker could read it

    def _eval_is_positive(self) -> bool | None:
        return True if self.args[0].is_real else None

    _eval_is_real = _eval_is_extended_positive = _eval_is_positive

    def _eval_nseries(
        self, x: sp.Symbol, n: int, logx: sp.Expr | None, cdir: int = 0
    ) -> sp.Expr:
        # SymPy's rule for a function that it does not know gets N(a·x) wrong.
        return self.rewrite(sp.erf).nseries(x, n=n, logx=logx, cdir=cdir)

    def _eval_rewrite_as_tractable(self, z: sp.Expr, **hints: object) -> sp.Expr:
        """The form in which SymPy's `limit` works."""
        return self.rewrite(sp.erf).rewrite("tractable", **hints)

    def _pythoncode(self, printer: CodePrinter) -> str:
        """Code for `lambdify`, which keeps its relative accuracy in the lower tail."""
        name = type(self).__name__
        if name in printer.known_functions:  # the caller gave one, as in {"N": ndtr}
            return f"{name}({printer._print(self.args[0])})"
        return f"({printer._print(self.rewrite(sp.erfc, deep=False))})"

    _numpycode = _mpmathcode = _pythoncode


class N(_Normal):
    """The standard normal distribution function, N(z)."""

    @classmethod
    def eval(cls, z: sp.Expr) -> sp.Expr | None:
        return {sp.S.Zero: sp.S.Half, sp.oo: sp.S.One, -sp.oo: sp.S.Zero}.get(z)

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return N_prime(self.args[0])

    def _eval_rewrite_as_erf(self, z: sp.Expr, **hints: object) -> sp.Expr:
        return (1 + sp.erf(z / sp.sqrt(2))) / 2

    def _eval_rewrite_as_erfc(self, z: sp.Expr, **hints: object) -> sp.Expr:
        # SymPy would turn erfc(−z) into 2 − erfc(z), which loses the lower tail.
        return sp.erfc(-z / sp.sqrt(2), evaluate=False) / 2

    def _numpycode(self, printer: CodePrinter) -> str:
        if "N" in printer.known_functions:
            return self._pythoncode(printer)
        ndtr = printer._module_format("scipy.special.ndtr")  # NumPy itself has no erfc
        return f"{ndtr}({printer._print(self.args[0])})"

    def _eval_mpmath(self) -> tuple[_Numeric, tuple[sp.Expr, ...]]:
        return mpmath.ncdf, self.args


class N_prime(_Normal):
    """The standard normal density, N′(z)."""

    @classmethod
    def eval(cls, z: sp.Expr) -> sp.Expr | None:
        return sp.S.Zero if z in (sp.oo, -sp.oo) else None

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return -self.args[0] * self

    def _eval_rewrite_as_erf(self, z: sp.Expr, **hints: object) -> sp.Expr:
        return sp.exp(-(z**2) / 2) / sp.sqrt(2 * sp.pi)

    _eval_rewrite_as_exp = _eval_rewrite_as_erfc = _eval_rewrite_as_erf

    def _eval_mpmath(self) -> tuple[_Numeric, tuple[sp.Expr, ...]]:
        return mpmath.npdf, self.args


class O(Typeset, sp.Function):  # noqa: E742
    """An error of exactly this order: O(h**2) as h → 0, or O(1/n) as n → ∞."""

    nargs = 1


class Named(Typeset, sp.Expr):
    """A quantity that prints as its name and stands for its value, as d₁ does."""

    is_commutative = True

    @property
    def name(self) -> str:
        return str(self.args[0].name)

    @property
    def value(self) -> sp.Expr:
        return self.args[1]

    def doit(self, **hints: object) -> sp.Expr:
        return unfold(self).doit(**hints)

    def _eval_derivative(self, symbol: sp.Symbol) -> sp.Expr:
        return unfold(D(self, symbol))

    def _eval_subs(self, old: sp.Expr, new: sp.Expr) -> sp.Expr:
        # With something substituted it is another quantity, so it loses the name.
        value = unfold(self)
        changed = value.subs(old, new)
        return self if changed == value else changed

    def _eval_evalf(self, prec: int) -> sp.Expr:
        return unfold(self)._eval_evalf(prec)

    def _eval_nseries(
        self, x: sp.Symbol, n: int, logx: sp.Expr | None, cdir: int = 0
    ) -> sp.Expr:
        return unfold(self).nseries(x, n=n, logx=logx, cdir=cdir)

    def _eval_rewrite(self, rule: object, args: object, **hints: object) -> sp.Expr:
        return unfold(self).rewrite(rule, **hints)

    def _pythoncode(self, printer: CodePrinter) -> str:
        return f"({printer._print(unfold(self))})"

    _numpycode = _mpmathcode = _pythoncode

    def _sympystr(self, printer: Printer) -> str:
        name = re.sub(r"\\(?:text|math[a-z]+)\{([^{}]*)\}|\\[,!]", r"\1", self.name)
        return re.sub(r"_\{(\w+)\}", r"_\1", name).replace("\\", "")


def named(name: str, value: sp.Expr) -> Named:
    """Give `value` a name, in LaTeX, under which it is displayed.

    >>> from bslib.symbolic.notation import E, S
    >>> moneyness = named("M", S / E)
    >>> 2 * moneyness, unfold(2 * moneyness)
    (2*M, 2*S/E)
    """
    if not isinstance(name, str):
        raise TypeError(f"a name is a string of LaTeX, not {name!r}")
    return Named(Str(name), sp.sympify(value, strict=True))


def D(expression: sp.Expr, *variables: sp.Symbol | int) -> sp.Expr:
    """A partial derivative that is displayed as one and carried out when checked.

    >>> from bslib.symbolic.notation import S
    >>> unfold(D(S**3, S, 2))
    6*S
    """
    with evaluate(True):
        return sp.Derivative(expression, *variables)


def evaluated_at(e: sp.Expr, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """e with all these values put in at once, after its calculus has been done."""
    values = {old: new for old, new in values.items() if old in e.free_symbols}
    if any(new.has(*values.keys() - {old}) for old, new in values.items()):
        # Subs puts them in one after another, so a swap must go by way of new symbols.
        marks = {old: sp.Dummy(old.name, **old.assumptions0) for old in values}
        e = sp.Subs(e, tuple(marks), tuple(marks.values()))
        values = {marks[old]: new for old, new in values.items()}
    return sp.Subs(e, tuple(values), tuple(values.values())) if values else e


def as_written(formula: Side) -> sp.Expr:
    """Build `lambda: formula` without simplifying it, so that it prints as typed."""
    if not callable(formula) or isinstance(formula, sp.Basic | type):
        return formula
    with evaluate(False):
        try:
            return formula()
        except TypeError as error:
            if hint := caret_hint(error):
                error.args = (f"{error}. {hint}",)
            raise
        except (RecursionError, AttributeError) as error:
            if isinstance(error, AttributeError) and not _arose_in_sympy(error):
                raise
            raise ValueError(
                "SymPy cannot calculate behind `lambda:`, which keeps a formula as it "
                "was typed. Put calls such as `limit` or `simplify` outside it"
            ) from error


def _arose_in_sympy(error: Exception) -> bool:
    *_, (innermost, _) = traceback.walk_tb(error.__traceback__)
    return str(innermost.f_globals.get("__name__")).startswith("sympy.")


def caret_hint(error: BaseException | None) -> str:
    """What to add to an error, if it comes of a power that was typed as sigma^2."""
    fits = isinstance(error, TypeError) and re.search(r"for \^|\bXor\b", str(error))
    return CARET if fits and CARET not in str(error) else ""


def unfold(expression: sp.Expr) -> sp.Expr:
    """Replace each name by its value and carry out each derivative.

    The result is an ordinary SymPy expression, ready for `solve`, `expand` or
    `subs`. Limits, sums and integrals are left standing. So is the derivative of an
    integral of a Piecewise, because SymPy would lose the jump.

    N and N′ stay as they are. `lambdify`, `plot` and `series` take them so.
    `simplify` and `integrate` know the error function instead, and `.rewrite(erf)`
    gives an expression with nothing of this library left in it.

    >>> from bslib.symbolic.notation import x
    >>> print(f"{sp.lambdify(x, unfold(D(x * N(x), x)))(-10):.4e}")
    -7.6184e-22
    >>> sp.integrate(unfold(D(N(x), x)).rewrite(sp.erf), (x, 0, sp.oo))
    1/2
    """
    with evaluate(True):
        return _unfold(sp.sympify(expression, strict=True))


@lru_cache(maxsize=8192)  # SymPy empties its own cache at each `lambda`
def _unfold(expression: sp.Expr) -> sp.Expr:
    if isinstance(expression, Named):
        return _unfold(expression.value)
    if isinstance(expression, sp.Derivative):
        f = _unfold(expression.expr)
        stands = any(part.has(sp.Piecewise) for part in f.atoms(sp.Integral))
        return (D if stands else sp.diff)(f, *expression.variable_count)
    if not expression.args:
        return expression
    return with_parts(expression, [_unfold(part) for part in expression.args])


def with_parts(e: sp.Basic, parts: Sequence[sp.Basic]) -> sp.Expr:
    """As `e.func(*parts)`, which crashes in SymPy for Max(frac(x), 1)."""
    if isinstance(e, sp.Max | sp.Min) and any(part.has(sp.frac) for part in parts):
        return e.func(*parts, evaluate=False)
    return e.func(*parts)


_sympy_s_identity = sp.Subs._hashable_content


def _identity(self: sp.Subs) -> tuple[sp.Basic, ...]:
    """What makes two Subs equal.

    SymPy renames each variable after the text of its value. It then takes ∂C/∂S and
    ∂C/∂E at S = E = 100 for one thing, and its cache returns either for the other.

    This has to replace SymPy's method. A subclass would serve for each Subs that is
    built here, but a reader's own two are confused as they are typed: their difference
    is 0 before the checker sees it.
    """
    alike = len(set(map(str, self.point))) < len(self.point)
    point = self.args if alike else sp.ordered(self.point)
    return sp.Tuple(*_sympy_s_identity(self), *point).args  # a bare tuple cannot sort


sp.Subs._hashable_content = _identity
