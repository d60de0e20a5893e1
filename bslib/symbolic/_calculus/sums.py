"""Sums: term by term, by a closed form that induction confirms, or from a table."""

from contextlib import suppress
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy.concrete.gosper import gosper_term

from .._algebra import (
    GAMMAS,
    JUMP,
    NONNEGATIVE,
    NULL,
    POSITIVE,
    Facts,
    Opaque,
    Undecidable,
    admit,
    always,
    residual,
    tidy,
)
from .binding import substitute
from .domains import (
    INFINITIES,
    convergent,
    is_continuous,
    require_index,
    require_same_poles,
)
from .limits import one_sided_limit

MAX_SUMMANDS = 200
_FEW = 12  # terms, which are written out without a look for a closed form
_MAX_SHIFT = 24  # the c of k + c, where SymPy would write out c factors
_UNKNOWN = "The checker knows no closed form for it."

_k = sp.Dummy("k", integer=True, nonnegative=True)
_z = sp.Dummy("z")
_w = sp.sqrt(-_z)
# The coefficient of zᵏ, the sum from k = 0, and whether it needs |z| < 1.
_POWER_SERIES = (
    (1 / sp.factorial(_k), sp.exp(_z), False),
    (1 / sp.factorial(2 * _k), sp.cosh(sp.sqrt(_z)), False),
    (1 / sp.factorial(2 * _k + 1), sp.sinh(sp.sqrt(_z)) / sp.sqrt(_z), False),
    (1 / sp.factorial(_k) / (2 * _k + 1), sp.sqrt(sp.pi) / 2 * sp.erf(_w) / _w, False),
    (1 / (_k + 1), -sp.log(1 - _z) / _z, True),
    (1 / (2 * _k + 1), sp.atan(_w) / _w, True),
)


def summate(
    f: sp.Expr,
    k: sp.Symbol,
    low: sp.Expr,
    high: sp.Expr,
    given: Facts,
    join: Any = sp.Add,
) -> sp.Expr:
    """The sum of the terms, or their product if they `join` by Mul."""
    require_index(k, low, high, given)
    count = high - low + 1
    if low in INFINITIES:
        raise Undecidable(_UNKNOWN)
    if k not in f.free_symbols and high != sp.oo:
        return count * f if join is sp.Add else f**count
    if not (count.is_Integer and count <= _FEW):
        terms = substitute(f, {k: low + _k})
        with suppress(Undecidable):
            if join is sp.Add and (found := _standard(terms, count, given)) is not None:
                return found
        try:
            return _by_induction(terms, count, given, join)
        except Undecidable:
            if not (count.is_Integer and count <= MAX_SUMMANDS):
                raise
    return convergent(join(*(substitute(f, {k: low + i}) for i in range(count))))


def _by_induction(f: sp.Expr, count: sp.Expr, given: Facts, join: Any) -> sp.Expr:
    """The first `count` terms together, from a guess."""
    n = sp.Dummy(integer=True, positive=True)
    # SymPy would take exp(50) + exp(21/20) for a polynomial of degree 1,000.
    marks = {e: sp.Dummy() for e in sp.ordered(f.atoms(sp.exp)) if not e.has(_k)}
    first = (_guess if join is sp.Add else _guess_product)(f.xreplace(marks), n)
    first = first.xreplace({mark: e for e, mark in marks.items()})
    none, some, more = (substitute(first, {n: m}) for m in (sp.S.Zero, _k, _k + 1))
    # The step says nothing at a pole, so there may be none at any index.
    sound = is_continuous(f, _k, given) and is_continuous(some, _k, given)
    steps = ((none, join()), (more, join(some, f)))
    if not sound or any(residual(*step, given) for step in steps):
        raise Undecidable("The closed form that was guessed could not be confirmed.")
    starts = (power.xreplace({_k: sp.S.Zero}) for power in f.atoms(sp.Pow))
    require_same_poles(first, sp.Tuple(f, *starts), n, given)
    if count == sp.oo:
        return one_sided_limit(
            first if join is sp.Add else tidy(first), n, sp.oo, -1, given
        )
    return convergent(substitute(first, {n: count}))


def _guess_product(f: sp.Expr, n: sp.Symbol) -> sp.Expr:
    """Each factor ak + b gives aⁿ·Γ(n + b/a)/Γ(b/a)."""
    scale, ratio, rest = _geometric(f)
    found = scale**n * ratio ** (n * (n - 1) / 2)
    if any(e.has(_k) for e in rest.atoms(sp.Function)):
        raise Undecidable(_UNKNOWN)
    for factor in sp.Mul.make_args(sp.factor(rest)):
        base, power = factor.as_base_exp()
        a, b = base.diff(_k), base.xreplace({_k: sp.S.Zero})
        if a.has(_k):
            raise Undecidable(_UNKNOWN)
        found *= (a**n * sp.gamma(n + b / a) / sp.gamma(b / a) if a else b**n) ** power
    return found


def _guess(f: sp.Expr, n: sp.Symbol) -> sp.Expr:
    total, (factor, f) = sp.S.Zero, f.as_independent(_k, as_Add=False)
    for term in [f] if f.is_rational_function(_k) else sp.Add.make_args(f):
        scale, ratio, rest = _geometric(term)
        plain = rest.replace(lambda e: isinstance(e, GAMMAS), lambda e: sp.Dummy())
        steep = any(p.has(_k) and abs(p.exp) > 8 for p in rest.atoms(sp.Pow))
        if steep or not plain.is_rational_function(_k):
            raise Undecidable(_UNKNOWN)
        if rest.is_polynomial(_k):
            found = sp.summation(rest, (_k, 0, n - 1))
            if ratio != 1:
                series = _weighted((1 - _z**n) / (1 - _z), rest)
                found = JUMP[NULL](_z - 1, found, series.expand(multinomial=False))
        elif _spread(rest) > _MAX_SHIFT:
            raise Undecidable(_UNKNOWN)
        else:
            found = _telescoped(rest * (ratio if ratio.is_Rational else _z) ** _k, n)
        total += factor * scale * admit(found).xreplace({_z: ratio})
    return total


def _spread(f: sp.Expr) -> sp.Expr:
    """How far apart its linear factors are: Gosper's method fills in all between."""
    bases = (factor.as_base_exp()[0] for factor in sp.Mul.make_args(sp.factor(f)))
    lines = (e.args[0] if isinstance(e, GAMMAS) else e for e in bases if e.has(_k))
    shifts = [(e / e.diff(_k)).expand().as_coeff_Add()[0] for e in lines] or [0]
    return max(shifts) - min(shifts)


def _telescoped(f: sp.Expr, n: sp.Symbol) -> sp.Expr:
    with suppress(sp.PolynomialError):
        if (ratio := gosper_term(f, _k)) is not None:
            before = sp.cancel(ratio * f)
            return before.xreplace({_k: n}) - before.xreplace({_k: sp.S.Zero})
    raise Undecidable(_UNKNOWN)


def _geometric(f: sp.Expr) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    """c, z and g with f = c·zᵏ·g. For a whole k, b^(pk + q) = b^q·(b^p)ᵏ.

    It refuses a large g: only size may bound SymPy's time, since the clock may not.
    """
    scale, ratio, rest = sp.S.One, sp.S.One, sp.S.One
    for factor in sp.Mul.make_args(f):
        base, power = factor.as_base_exp()
        if not factor.has(_k):
            scale *= factor
        elif base.has(_k) or not power.is_polynomial(_k) or power.diff(_k).has(_k):
            rest *= factor
        else:
            scale *= substitute(factor, {_k: sp.S.Zero})
            ratio *= substitute(base**_z, {_z: power.diff(_k)})
    powers = [p.exp for p in rest.atoms(sp.Pow) if p.has(_k)]
    vast = rest.count_ops() > 30 or ratio.has(sp.zoo, sp.nan)  # 0ⁿ⁻ᵏ has no ratio
    numbers = sp.Tuple(*(e for e in rest.atoms(*GAMMAS) if e.has(_k))).atoms(sp.Number)
    vast |= any(abs(c) > _MAX_SHIFT for c in numbers)
    if vast or not all(p.is_Rational and abs(p) < 21 for p in powers):
        raise Undecidable(_UNKNOWN)
    return scale, ratio, rest


def _standard(f: sp.Expr, count: sp.Expr, given: Facts) -> sp.Expr | None:
    """A series of the table times a polynomial in k, if its condition is met."""
    scale, ratio, rest = _geometric(f)
    rows = list(_POWER_SERIES) if count == sp.oo else []
    for e in sorted(rest.atoms(sp.binomial), key=sp.default_sort_key):
        top, start = e.args[0], e.args[1] - _k
        whole = bool(top.is_integer and top.is_nonnegative)
        if not top.has(_k) and (count == sp.oo or (whole and count + start == top + 1)):
            rows.append((Opaque(sp.binomial(top, _k)), (1 + _z) ** top, not whole))
    for coefficient, closed, bounded in rows:
        for skipped in range(3):
            weight = _polynomial(rest, substitute(coefficient, {_k: _k + skipped}))
            if weight is None:
                continue
            weight = weight.xreplace({_k: _k - skipped})
            if bounded and not _is_inside(ratio, weight, coefficient, given):
                continue
            head = (
                substitute(weight * coefficient * _z**_k, {_k: sp.S(i)})
                for i in range(skipped)
            )
            value = (_weighted(closed, weight) - sp.Add(*head)) / _z**skipped
            regular = not value.xreplace({_z: sp.S.Zero}).has(sp.nan, sp.zoo)
            value = scale * substitute(value, {_z: ratio})
            if coefficient.has(Opaque):  # qⁿ·(1 + p/q)ⁿ is (q + p)ⁿ
                value = sp.powsimp(sp.factor_terms(value), combine="base")
            if regular:
                return convergent(value)
            # At z = 0, where the formula is 0/0, only the first term is left.
            first = substitute(f, {_k: sp.S.Zero})
            return convergent(JUMP[NULL](ratio, first, value))
    return _zeta(scale, ratio, rest) if count == sp.oo else None


@lru_cache(maxsize=256)  # a search asks again at each point
def _polynomial(rest: sp.Expr, coefficient: sp.Expr) -> sp.Expr | None:
    """rest/coefficient, if that is a polynomial in k."""
    if rest.has(*GAMMAS) != coefficient.has(*GAMMAS):
        return None
    quotient = rest / coefficient
    if any(f.has(_k) and f.func not in GAMMAS for f in quotient.atoms(sp.Function)):
        return None
    weight = sp.cancel(sp.gammasimp(quotient) if quotient.has(*GAMMAS) else quotient)
    if not weight.is_polynomial(_k) or sp.degree(weight, _k) > 6:
        return None
    sound = is_continuous(
        rest.xreplace(dict.fromkeys(rest.atoms(Opaque), sp.S.One)), _k
    )
    return weight if sound and residual(weight * coefficient, rest) == 0 else None


def _weighted(closed: sp.Expr, weight: sp.Expr) -> sp.Expr:
    """Each factor k in a power series is the operator z·d/dz on its sum."""
    total = sp.S.Zero
    for c in sp.Poly(weight, _k).all_coeffs():
        total = _z * total.diff(_z) + c * closed
    return total


def _is_inside(z: sp.Expr, weight: sp.Expr, coefficient: sp.Expr, given: Facts) -> bool:
    """Whether −1 < z < 1. Terms that alternate and shrink also converge at z = −1."""
    edge = (
        NONNEGATIVE if not weight.has(_k) and not coefficient.has(Opaque) else POSITIVE
    )
    return always(POSITIVE, 1 - z, given) and always(edge, 1 + z, given)


def _zeta(scale: sp.Expr, ratio: sp.Expr, rest: sp.Expr) -> sp.Expr | None:
    """Σ 1/kˢ and Σ (−1)ᵏ/kˢ, which diverges or is a value of Riemann's ζ."""
    base, power = rest.as_base_exp()
    start, s = base - _k, -power
    if not (start.is_Integer and 0 < start <= _FEW and s.is_Rational and s > 0):
        return None
    if ratio == 1 and s <= 1:
        return scale * sp.oo if scale.is_positive else None
    if ratio not in (1, -1) or s <= 1:
        return None
    whole = admit(sp.zeta(s)) * (1 if ratio == 1 else 2 ** (1 - s) - 1)
    return (
        scale * ratio**start * (whole - sum(ratio**i / i**s for i in range(1, start)))
    )
