"""Guess an antiderivative. Nothing here is trusted: the caller differentiates it."""

from functools import cache

import sympy as sp

from .._algebra import Algebra, Undecidable
from .._atoms import N, N_prime

_MAX_DEGREE = 12
_MAX_TERMS = 40


def guess(f: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """For sums of xⁿ·exp(quadratic)·N(linear), the same in ln x, and fractions."""
    algebra = Algebra()
    plain = f.replace(
        lambda e: isinstance(e, sp.sin | sp.cos | sp.sinh | sp.cosh),
        lambda e: e.rewrite(sp.exp, deep=False),
    )
    terms = sp.Add.make_args(algebra.write(algebra.read(plain)))
    if len(terms) > _MAX_TERMS:
        raise Undecidable("Its integrand has too many terms.")
    parts = (term.as_independent(x, as_Add=False) for term in terms)
    return sp.Add(*(constant * _of_term(rest, x) for constant, rest in parts))


def _of_term(f: sp.Expr, x: sp.Symbol) -> sp.Expr:
    degree, exponent, others = 0, sp.S.Zero, []
    for factor in sp.Mul.make_args(f):
        base, power = factor.as_base_exp()
        if base == x and power.is_Integer and 0 < power <= _MAX_DEGREE:
            degree = int(power)
        elif base == sp.E:
            exponent += power
        elif factor != 1:
            others.append(factor)
    if not others and (quadratic := _coefficients(exponent, x, 2)):
        return _gaussian(degree, x, *quadratic)
    if len(others) == 1 and isinstance(others[0], N):
        (z,), rest = others[0].args, _of_term(f / others[0], x)
        if _coefficients(z, x, 1) and not rest.has(N):
            return rest * N(z) - guess(rest * N_prime(z) * z.diff(x), x)
    logarithmic = f.has(sp.log(x)) or f.as_base_exp()[0] == x
    if x.is_positive and logarithmic:
        u = sp.Dummy(real=True)
        return guess(f.subs(x, sp.exp(u)) * sp.exp(u), u).subs(u, sp.log(x))
    top, bottom = f.as_numer_denom()
    if _coefficients(top, x, 4) and _coefficients(bottom, x, 2):
        return sp.integrate(f, x)
    raise Undecidable("The checker knows no antiderivative: give `integral` one.")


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
    if a != 0 and not a.is_negative:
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
    if a != 0 or b.is_zero is False:
        return moment(n)
    return flat if b == 0 else sp.Piecewise((flat, sp.Eq(b, 0)), (moment(n), True))
