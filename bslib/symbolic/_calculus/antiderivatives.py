"""Guess an antiderivative. No guess is trusted: the caller differentiates it.

Two integrals that have no antiderivative are known over their whole range.
"""

from contextlib import suppress
from functools import cache

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.integrals.manualintegrate import manualintegrate

from .._algebra import (
    JUMP,
    NULL,
    POINTWISE,
    POSITIVE,
    Algebra,
    Internal,
    Undecidable,
    admit,
)
from .._atoms import N, N_prime
from .domains import is_continuous, signs_of
from .functions import Partial, slope

_MAX_DEGREE = 12
_MAX_TERMS = 40
_MAX_ASKED = 20  # operations in an integrand that SymPy is asked about
_ASKED = (sp.atan, sp.asin, sp.acos, sp.asinh, sp.tan, sp.tanh)
_WAVES = (sp.sin, sp.cos)
_UNKNOWN = "The checker knows no antiderivative: give `integral` one."


def guess(f: sp.Expr, typed: sp.Expr, x: sp.Symbol) -> tuple[sp.Expr, sp.Expr]:
    """F and g with f = F′ + g, where g is what integration by parts leaves over.

    Our own guesses are for xⁿ·exp(quadratic)·N(linear), and the same in ln x. For the
    rest SymPy is asked, about f as it was `typed`.
    """
    if any(use.has(x) for use in f.atoms(Partial, AppliedUndef)):
        return _by_parts(f, x)
    with suppress(Undecidable):
        return _of_sum(f, x), sp.S.Zero
    for form in (typed, f):
        with suppress(Undecidable):
            parts = (t.as_independent(x, as_Add=False) for t in sp.Add.make_args(form))
            return sp.Add(*(c * _ask(rest, x) for c, rest in parts)), sp.S.Zero
    raise Undecidable(_UNKNOWN)


def _terms(f: sp.Expr, x: sp.Symbol) -> list[tuple[sp.Expr, sp.Expr]]:
    """Each term of the normal form, as a constant and a function of x."""
    terms = sp.Add.make_args(Algebra().tidy(f))
    if len(terms) > _MAX_TERMS:
        raise Undecidable("Its integrand has too many terms.")
    return [term.as_independent(x, as_Add=False) for term in terms]


def _without_waves(f: sp.Expr, x: sp.Symbol) -> sp.Expr:
    return f.replace(
        lambda e: isinstance(e, (*_WAVES, sp.sinh, sp.cosh)) and e.has(x),
        lambda e: e.rewrite(sp.exp, deep=False),
    )


def _of_sum(f: sp.Expr, x: sp.Symbol) -> sp.Expr:
    found = sp.Add(*(c * _of_term(g, x) for c, g in _terms(_without_waves(f, x), x)))
    if f.has(*_WAVES) and f.is_real and not found.has(Internal, N):
        return sp.expand_complex(found).as_real_imag()[0]  # limits need real waves
    return found


def _ask(f: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """By a substitution, or else SymPy's answer by the rules of a textbook.

    The clock may not stop SymPy, and it can spend minutes on ln(x)·cos(x²). So it is
    asked only about a power of x times one root or inverse function of a quadratic.
    """
    if f.count_ops() > _MAX_ASKED or f.has(Internal, *POINTWISE):
        raise Undecidable(_UNKNOWN)
    with suppress(Undecidable):
        return _of_sum(f, x)
    parts = [e for e in sp.preorder_traversal(f) if e.has(x) and e.args and e != f]
    for inner in dict.fromkeys(parts):
        u = sp.Dummy(real=inner.is_real, positive=inner.is_positive or None)
        outer = sp.factor_terms(f / inner.diff(x)).subs(inner, u)
        simpler = outer.count_ops() < f.count_ops() + 3 * isinstance(inner, sp.exp)
        if not outer.has(x) and simpler:
            with suppress(Undecidable):
                constant, outer = outer.as_independent(u, as_Add=False)
                return constant * _ask(outer, u).xreplace({u: inner})
    degree, exponent, others = _factors(f, x)
    if len(others) == 1 and exponent == 0 and degree <= 3:
        (kernel,) = others
        root = kernel.is_Pow and kernel.exp.is_Rational and 1 < kernel.exp.q < 5
        root = root and abs(kernel.exp) < 3
        inside = _coefficients(kernel.args[0], x, 2) if kernel.args else None
        linear = inside and inside[0] == 0
        if inside and (
            root or isinstance(kernel, sp.log) or (linear and kernel.func in _ASKED)
        ):
            with suppress(ArithmeticError, ValueError, TypeError, sp.PolynomialError):
                found = manualintegrate(f, x)
                if isinstance(found, sp.Piecewise) and found.args[0].cond.has(x):
                    found = found.args[0].expr
                if not found.has(sp.Integral):
                    return admit(found)
    raise Undecidable(_UNKNOWN)


def _by_parts(f: sp.Expr, x: sp.Symbol) -> tuple[sp.Expr, sp.Expr]:
    """Take derivatives off arbitrary functions: ∫ w·f″ = w·f′ − w′·f + ∫ w″·f."""
    primitive = sp.S.Zero
    for _ in range(_MAX_TERMS):
        terms = [c * rest for c, rest in _terms(f - slope(primitive, x), x)]
        if (step := next(filter(None, (_lowered(t, x) for t in terms)), None)) is None:
            break
        primitive += step
    terms = [c * rest for c, rest in _terms(f - slope(primitive, x), x)]
    left = [t for t in terms if any(u.has(x) for u in t.atoms(Partial, AppliedUndef))]
    plain = sp.Add(*(t for t in terms if t not in left))
    return primitive + _of_sum(plain, x), sp.Add(*left)


def _lowered(term: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """w·f′/a for the term w·f″(ax + b), if w holds no derivative as high as f′."""
    uses = [use for use in term.atoms(Partial) if use.has(x)]
    if not uses:
        return None
    use = max(uses, key=lambda u: (sum(u.orders), sp.default_sort_key(u)))
    weight, slots = term / use, [i for i, a in enumerate(use.args) if a.has(x)]
    if len(slots) > 1 or not use.orders[slots[0]] or weight.has(use):
        return None
    lower, speed = use.lowered(slots[0]), slope(use.args[slots[0]], x)
    weight, power = weight.as_coeff_exponent(lower)  # f·f′ comes from f²/2
    if any(
        sum(u.orders) >= sum(use.orders) - 1 for u in weight.atoms(Partial) if u.has(x)
    ):
        return None
    return weight * lower ** (power + 1) / (power + 1) / speed if power != -1 else None


def whole_range(
    f: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr
) -> tuple[sp.Expr, sp.Expr]:
    """The integral of those terms that are in the table below, and the other terms."""
    rule = {(-sp.oo, sp.oo): _gauss, (0, sp.oo): _euler}.get((low, high))
    known, rest = [], []
    for term in sp.Add.make_args(f):
        parts = _terms(_without_waves(term, x), x) if rule else []
        values = [(c, rule(varying, x)) for c, varying in parts if rule]
        if values and all(value is not None for _, value in values):
            known += [c * value for c, value in values]
        else:
            rest.append(term)
    return sp.Add(*known), sp.Add(*rest)


def _gauss(f: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """For xⁿ·exp(ax² + bx + c), with or without a factor N(px + q).

    If X is normal, of mean m and variance v, 𝔼 N(pX + q) = N((pm + q)/√(1 + p²v)).
    Each factor x is a derivative by b.
    """
    degree, exponent, others = _factors(f, x)
    square = _coefficients(exponent, x, 2) if f.has(sp.exp) else None
    if not square or signs_of(-square[0]) != POSITIVE:
        return None
    (a, linear, c), b = square, sp.Dummy()
    value = sp.sqrt(sp.pi / -a) * sp.exp(c - b**2 / (4 * a))
    if others:
        normal = len(others) == 1 and isinstance(others[0], N)
        line = _coefficients(others[0].args[0], x, 1) if normal else None
        if not line or not all(signs_of(real) for real in (linear, *line)):
            return None
        (p, q), mean, variance = line, -b / (2 * a), -1 / (2 * a)
        value *= N((p * mean + q) / sp.sqrt(1 + p**2 * variance))
    return value.diff(b, degree).xreplace({b: linear})


def _euler(f: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """∫₀^∞ xˢ⁻¹·exp(−bx) dx = Γ(s)/bˢ, for positive s and b."""
    if not f.has(sp.log(x), sp.Pow):
        return None
    logarithmic = sp.expand(x * slope(f, x) / f)  # s − 1 − bx
    line = _coefficients(logarithmic, x, 1) if is_continuous(f, x) else None
    if not line or not signs_of(-line[0]) == signs_of(line[1] + 1) == POSITIVE:
        return None
    b, s = -line[0], line[1] + 1
    return f.xreplace({x: sp.S.One}) * sp.exp(b) * sp.gamma(s) / b**s


def _factors(f: sp.Expr, x: sp.Symbol) -> tuple[int, sp.Expr, list[sp.Expr]]:
    """n, g and the other factors of f = xⁿ·exp(g)·..."""
    degree, exponent, others = 0, sp.S.Zero, []
    for factor in sp.Mul.make_args(f):
        base, power = factor.as_base_exp()
        if base == x and power.is_Integer and 0 < power <= _MAX_DEGREE:
            degree = int(power)
        elif base == sp.E:
            exponent += power
        elif factor != 1:
            others.append(factor)
    return degree, exponent, others


def _of_term(f: sp.Expr, x: sp.Symbol) -> sp.Expr:
    degree, exponent, others = _factors(f, x)
    if not others and (quadratic := _coefficients(exponent, x, 2)):
        return _gaussian(degree, x, *quadratic)
    if len(others) == 1 and isinstance(others[0], N):
        (z,), rest = others[0].args, _of_term(f / others[0], x)
        if _coefficients(z, x, 1) and not rest.has(N):
            return rest * N(z) - _of_sum(rest * N_prime(z) * z.diff(x), x)
    if x.is_positive and (f.has(sp.log(x)) or f.as_base_exp()[0] == x):
        u = sp.Dummy(real=True)
        return _of_sum(f.subs(x, sp.exp(u)) * sp.exp(u), u).subs(u, sp.log(x))
    top, bottom = f.as_numer_denom()
    base, power = bottom.as_base_exp()
    bottom = base if power in (2, 3) and f.free_symbols == {x} else bottom
    if _coefficients(top, x, 4) and _coefficients(bottom, x, 2):
        return admit(sp.integrate(f, x))
    raise Undecidable(_UNKNOWN)


def _coefficients(p: sp.Expr, x: sp.Symbol, degree: int) -> list[sp.Expr] | None:
    """Those of xᵈᵉᵍʳᵉᵉ, ..., x, 1, if p is a polynomial of no higher degree."""
    if not p.is_polynomial(x):
        return None
    algebra, found = Algebra(), []
    for k in range(degree + 1):
        c = algebra.as_product(algebra.read(p.subs(x, 0) / sp.factorial(k)))
        found.append(algebra.write(c))
        p = p.diff(x)
    return found[::-1] if algebra.is_zero(algebra.read(p)) else None


def _gaussian(n: int, x: sp.Symbol, a: sp.Expr, b: sp.Expr, c: sp.Expr) -> sp.Expr:
    """For xⁿ exp(ax² + bx + c), by parts."""
    e = sp.exp(a * x**2 + b * x + c)
    if a != 0 and signs_of(-a) != POSITIVE:
        raise Undecidable(f"It depends on whether {a} is negative.")

    @cache
    def moment(k: int) -> sp.Expr:
        if k < 0:
            return sp.S.Zero
        if a == 0:
            return (x**k * e - k * moment(k - 1)) / b
        if k == 0:
            height = sp.sqrt(sp.pi / -a) * sp.exp(c - b**2 / (4 * a))
            return height * N(sp.sqrt(-2 * a) * (x + b / (2 * a)))
        lower = (k - 1) * moment(k - 2) + b * moment(k - 1)
        return (x ** (k - 1) * e - lower) / (2 * a)

    flat = sp.exp(c) * x ** (n + 1) / (n + 1)
    return moment(n) if a != 0 else flat if b == 0 else JUMP[NULL](b, flat, moment(n))
