"""The value of a constant, between bounds that are certain."""

from contextlib import suppress

import mpmath
import sympy as sp

from .._algebra import BINDERS, Evaluator, Interval, NoValue, Opaque, iv, standard
from .._calculus import STANDING
from .quadrature import enclose

_MAX_BITS = 20_000


def bounds(e: sp.Expr, places: int) -> tuple[sp.Rational, sp.Rational] | None:
    """Two numbers about a constant, which are within 10**-places if that is in reach.

    It raises ValueError if the constant is certainly not real.
    """
    found, asked, bits = None, places, 64 + 4 * places
    for _ in range(2 if e.has(*STANDING) else 7):
        with suppress(NoValue):
            value = _enclosed(e, asked, bits)
            if 0 not in value.imag:
                raise ValueError(f"a real number is needed, not {standard(e)}")
            found = _rational(value.real.a), _rational(value.real.b)
            width = mpmath.mag(mpmath.mpf(abs(value - value).b))
            excess = int(max(width, -bits) * 0.302) + places
            if excess < 0:
                break
            # A large factor, or cancellation, has used up some of the digits.
            asked, bits = asked + excess + 1, bits + 4 * excess
        bits *= 2
        if bits > _MAX_BITS or (found is None and e.has(*STANDING)):
            break
    return found


def _enclosed(e: sp.Expr, places: int, bits: int) -> Interval:
    parts = (part for part in e.atoms(Opaque) if not part.free_symbols)
    signs = (part for part in parts if isinstance(part.args[0], BINDERS))
    known = {part: enclose(part.args[0], places, bits) for part in signs}
    return Evaluator({}, bits, known=known)(e)


def _rational(end: Interval) -> sp.Rational:
    """The end of an interval, exactly, but for one so small that it is only a sign."""
    with mpmath.workprec(iv.prec):
        number = mpmath.mpf(end)
    if number and abs(size := mpmath.mag(number)) > _MAX_BITS:
        if size > 0:
            raise NoValue
        return int(mpmath.sign(number)) * sp.Rational(1, 2**_MAX_BITS)
    return sp.Rational(sp.Float(number, precision=iv.prec))
