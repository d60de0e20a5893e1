"""Operators that are displayed from the very thing that they compute.

Each stands for a formula whose integrals and derivatives are still to be done, so the
symbol on the page cannot disagree with what is checked.

>>> from bslib.symbolic import prove
>>> from bslib.symbolic.notation import z
>>> prove(variance(2 * z), 4)
\\operatorname{Var}[2 z] = 4  [proved]
"""

import re
from collections.abc import Callable, Mapping
from functools import wraps
from itertools import combinations

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.parameters import evaluate
from sympy.core.symbol import Str

from ._atoms import (
    Named,
    Side,
    Substitutions,
    Typeset,
    as_written,
    evaluated_at,
    unfold,
)
from ._calls import COEFFICIENT, Applied, Call
from ._chance import (
    random_variables,
    require_constants_stay,
    require_known_law,
    require_no_pole,
    require_noises_apart,
)
from ._input import expression, require_no_namesake, require_no_zero_divisor
from ._smooth import require_smooth_values
from ._time import require_sound_time, require_sound_values
from .ito import _STEPS, _change, multiply_out
from .notation import D, N_prime, S, T, W, dt, dW, dW_perp, r, sigma, t, tau, z

__all__ = [
    "expectation",
    "variance",
    "median",
    "probability",
    "d",
    "times",
    "L",
    "coefficient",
    "at",
]

# The variance of each normal variable. All but z belong to one Wiener path or its twin,
# and are independent of each other.
_NORMALS = {z: sp.S.One, W: t, dW: dt, dW_perp: dt}
_CALCULUS = (sp.Derivative, sp.Limit, sp.Integral, sp.Sum, sp.Subs)


class _Operator(Applied):
    """Pickles know an operator's result by this name."""


def _operator(build: Callable[..., tuple[str, sp.Expr]]) -> Callable[..., Named]:
    @wraps(build)
    def operator(first: Side, *others: Side | Substitutions | None) -> Named:
        first = as_written(first)
        with evaluate(True):  # it may be called behind `lambda:`
            first = first if isinstance(first, sp.Rel) else expression(first)
            require_sound_time(first, *others)
            name, value = build(first, *others)
            kept = [_kept(other) for other in others if other is not None]
            call = Call(build.__name__, sp.Tuple(first, *kept))
            return _Operator(Str(name), value, call)

    return operator


def _kept(operand: Side | Substitutions) -> sp.Basic:
    if isinstance(operand, Mapping):
        return sp.Tuple(*((old, expression(new)) for old, new in operand.items()))
    return expression(operand)


def _values(given: Substitutions, example: str) -> dict[sp.Expr, sp.Expr]:
    if not isinstance(given, Mapping):
        raise TypeError(f"a dict is needed, as in {example}, and not {given!r}")
    return {old: expression(new) for old, new in given.items()}


# Probability


@_operator
def expectation(f: sp.Expr) -> tuple[str, sp.Expr]:
    """𝔼[f]: the integral of f against the law of the random variables in it.

    Those are z, W(t), dW and dW⊥ from `notation`, and whatever comes from `draws`.
    """
    require_no_pole(f)
    return rf"\mathbb{{E}}{_square(f)}", _mean(_random(f))


@_operator
def variance(f: sp.Expr) -> tuple[str, sp.Expr]:
    """Var[f] = 𝔼[f²] − 𝔼[f]². Over a sum of independent `draws`, variances add."""
    require_no_pole(f)
    return rf"\operatorname{{Var}}{_square(f)}", _variance(_random(f))


@_operator
def median(f: sp.Expr) -> tuple[str, sp.Expr]:
    """The median of a monotone function of one normal variable: its value at zero."""
    variable, *others = random_variables(_random(f))
    slope = sp.factor_terms(unfold(f).diff(variable))
    if others or not _is_smooth(f) or not (slope.is_positive or slope.is_negative):
        raise ValueError(f"{f} is not shown to be monotone in one normal variable")
    return rf"\operatorname{{median}}{_square(f)}", unfold(f).subs(variable, 0)


@_operator
def probability(event: sp.Rel) -> tuple[str, sp.Expr]:
    """Pr[event], for an inequality: the expectation of 1 where it holds, else 0."""
    if not isinstance(event, sp.Rel):
        raise TypeError(f"an event is an inequality, such as z > 1, not {event!r}")
    holds = event.func(unfold(event.lhs), unfold(event.rhs))
    indicator = sp.Piecewise((1, holds), (0, True))
    return rf"\Pr{_square(event)}", _mean(_random(indicator))


def _random(f: sp.Expr) -> sp.Expr:
    require_known_law(f)
    return f


def _is_smooth(f: sp.Expr) -> bool:
    """Whether a slope of one sign makes f monotone: it has no pole and no jump."""
    parts = [
        e for e in sp.preorder_traversal(unfold(f)) if e.args and random_variables(e)
    ]
    return all(isinstance(e, sp.Add | sp.Mul | sp.exp) for e in parts)


def _has_random_sum(f: sp.Expr) -> bool:
    return any(map(random_variables, f.atoms(sp.Sum)))


def _mean(f: sp.Expr) -> sp.Expr:
    if not _has_random_sum(f):
        return _integrated(f)
    f = unfold(f)
    if f.is_Add:
        return sp.Add(*map(_mean, f.args))
    constant, total = _multiple_of_a_sum(f)
    return constant * sp.Sum(_mean(total.function), *total.limits)


def _variance(f: sp.Expr) -> sp.Expr:
    if not _has_random_sum(f):
        return _integrated(f**2) - _integrated(f) ** 2
    random = [term for term in sp.Add.make_args(unfold(f)) if random_variables(term)]
    constant, total = _multiple_of_a_sum(sp.Add(*random))
    if any(v.args != tuple(total.variables) for v in random_variables(total)):
        raise ValueError(f"the terms of {total} are not known to be independent")
    return constant**2 * sp.Sum(_variance(total.function), *total.limits)


def _multiple_of_a_sum(f: sp.Expr) -> tuple[sp.Expr, sp.Sum]:
    total, *others = [
        factor for factor in sp.Mul.make_args(f) if random_variables(factor)
    ]
    if others or not isinstance(total, sp.Sum):
        raise ValueError(f"{f} is not a constant times one random sum")
    return f / total, total


def _integrated(f: sp.Expr) -> sp.Expr:
    variables = random_variables(f)
    for a, b in combinations(variables, 2):
        apart = a.args and a.func == b.func and (a.args[0] - b.args[0]).is_nonzero
        if not (apart or {a, b} <= _NORMALS.keys() - {z}):
            raise ValueError(f"{a} and {b} are not known to be independent")
    if variables == [z]:
        return sp.Integral(f * N_prime(z), (z, -sp.oo, sp.oo))
    draws = {v: sp.Dummy(f"z_{i}", real=True) for i, v in enumerate(variables, 1)}
    f = unfold(f).xreplace(
        {v: sp.sqrt(_NORMALS.get(v, 1)) * u for v, u in draws.items()}
    )
    # One Integral for all: SymPy lifts a Piecewise out of an Integral within another.
    ranges = [(u, -sp.oo, sp.oo) for u in draws.values()]
    return (
        sp.Integral(sp.Mul(f, *map(N_prime, draws.values())), *ranges) if draws else f
    )


# Change


@_operator
def d(f: sp.Expr, steps: Substitutions | None = None) -> tuple[str, sp.Expr]:
    """df by Itô's lemma (4), as each variable moves by its step, and W(t) by dW.

    A step that is not named after its variable, as dS is, is displayed. A function
    with a kink, a jump or a pole is refused.
    """
    steps = _values({} if steps is None else steps, "d(V, {S: dS})")
    for variable, step in steps.items():
        if not _is_small(step):
            raise ValueError(
                f"the step of {variable} is a sum of terms in dt and dW, unlike {step}"
            )
    if T in steps and f.has(tau):
        raise ValueError("tau would not follow T: write it as T - t first")
    if any(use.name == "W" for use in f.atoms(AppliedUndef)):
        raise ValueError("a function W would be taken as smooth: use notation's W")
    moving = {S, *(a for use in f.atoms(AppliedUndef) for a in use.args)}
    moving |= {a for a in f.free_symbols if a.name.endswith("(t)")}
    if still := moving & f.free_symbols - {t, tau, W, *steps}:
        raise ValueError(f"say how {min(map(str, still))} moves, as in d(V, {{S: dS}})")
    if not f.free_symbols & {t, tau, W, *steps}:
        raise ValueError(f"nothing in {f} moves: give a step, as in d(x**2, {{x: dW}})")
    unusual = {
        f"d{_tex(a)}": _tex(step)
        for a, step in steps.items()
        if f"d{_tex(a)}".lower() != _tex(step).lower()
    }
    return _with(f"d{_operand(f)}", unusual), _change(f, {W: dW, **steps})


def _is_small(step: sp.Expr) -> bool:
    """Whether each term of a step has just one of dt, dW and dW⊥ as a factor."""
    step = unfold(step)
    linear = not any(step.diff(size).has(*_STEPS) for size in _STEPS)
    return linear and step.xreplace(dict.fromkeys(_STEPS, sp.S.Zero)) == 0


@_operator
def times(a: sp.Expr, b: sp.Expr) -> tuple[str, sp.Expr]:
    """a · b: the product of two differentials under Itô's multiplication table."""
    return rf"{_operand(a)} \cdot {_operand(b)}", multiply_out(a * b)


@_operator
def L(V: sp.Expr) -> tuple[str, sp.Expr]:
    """The left side of the Black-Scholes equation (22), for V in S and t or τ."""
    in_time = sum(D(V, a) * pace for a, pace in [(t, 1), (tau, -1)] if V.has(a))
    value = in_time + sigma**2 * S**2 * D(V, S, 2) / 2 + r * S * D(V, S) - r * V
    return rf"\mathcal{{L}}{_operand(V)}", value


# Parts and special cases


@_operator
def coefficient(f: sp.Expr, term: sp.Symbol) -> tuple[str, sp.Expr]:
    """The coefficient of a symbol, such as dW, in which f is linear."""
    if not isinstance(term, sp.Symbol) or unfold(D(f, term)).has(term):
        raise ValueError(f"{f} is not linear in a symbol {term}")
    noises = f.free_symbols & {dW, dW_perp} if term in _STEPS else ()
    if any(unfold(D(f, noise)).has(*_STEPS) for noise in noises):
        raise ValueError(
            f"{f} holds a product of steps, to which Itô's table has not been applied. "
            "Write times(dS, dS) for dS**2"
        )
    name = rf"{COEFFICIENT} {_tex(term)} \text{{ in }} {_operand(f)}"
    return name, D(f, term)


@_operator
def at(f: sp.Expr, values: Substitutions) -> tuple[str, sp.Expr]:
    """f with values for symbols, after differentiating, or a formula for a `function`.

    A formula in τ that stands for a function of t is read with τ = T − t.
    """
    values = _values(values, "at(C, {S: E})")
    require_no_namesake(f, values)
    require_smooth_values([f], values)
    require_constants_stay([f], values)
    require_noises_apart([f], values)
    for old, new in values.items():
        _require_allowed(f, old, new)
    name = _with(_operand(f), {_tex(old): _tex(new) for old, new in values.items()})
    if isinstance(f, Named) and values.keys() == f.free_symbols and len(values) == 1:
        ((old, new),) = values.items()
        if re.fullmatch(rf"\w+\({re.escape(_tex(old))}\)", f.name):  # R(z) becomes R(a)
            name = f"{f.name.partition('(')[0]}({_tex(new)})"
    for old in [old for old in values if not isinstance(old, sp.Symbol)]:
        f = _for_function(f, old, values.pop(old))
    require_sound_values(f, values)
    require_no_zero_divisor(f, {old: unfold(new) for old, new in values.items()})
    if values and f.has(*_CALCULUS):
        return name, evaluated_at(f, values)
    return name, unfold(f).subs(values, simultaneous=True) if values else f


def _require_allowed(f: sp.Expr, old: sp.Expr, new: sp.Expr) -> None:
    """Refuse a value that breaks an assumption by which f may have been simplified."""
    if not isinstance(old, sp.Symbol) or old not in f.free_symbols:
        return
    value = unfold(new)
    broken = (
        (old.is_nonnegative and value.is_extended_negative)
        or (old.is_nonpositive and value.is_extended_positive)
        or (old.is_integer and value.is_integer is False and value.is_finite)
        or (old.is_real and value.is_extended_real is False)
    )
    if not broken and old.is_positive and not value.is_positive:
        # √(σ²) is σ only while σ is positive. For any real σ it has a kink.
        anywhere = f.xreplace({old: sp.Dummy(real=True)})
        broken = unfold(anywhere).count(_is_kink) > unfold(f).count(_is_kink)
    if broken:
        raise ValueError(f"the assumptions on {old} do not allow it to be {new} in {f}")


def _is_kink(e: sp.Basic) -> bool:
    return isinstance(
        e, sp.Abs | sp.sign | sp.Max | sp.Min | sp.Heaviside | sp.Piecewise
    )


def _for_function(f: sp.Expr, old: sp.Expr, new: sp.Expr) -> sp.Expr:
    use = unfold(old)
    if not isinstance(use, AppliedUndef) or f.atoms(use.func) != {use}:
        raise ValueError(f"{old} is no symbol, and no function that {f} holds whole")

    def put(e: sp.Basic, new: sp.Expr) -> sp.Basic:
        if e == use or not e.has(use):
            return new if e == use else e
        if isinstance(e, Named):
            return put(e.value, new)
        return e.func(*(put(part, new) for part in e.args))

    if new.has(tau) and any(t in e.variables for e in f.atoms(sp.Derivative)):
        return sp.Subs(put(f, unfold(new).subs(tau, T - t)), T, t + tau)
    return put(f, new)


# Typesetting


def _tex(e: sp.Basic) -> str:
    return Typeset.typeset(e)


def _is_tall(text: str) -> bool:
    return any(command in text for command in (r"\frac", r"\sum", r"\int", r"\left"))


def _square(f: sp.Basic) -> str:
    text = _tex(f)
    return rf"\!\left[{text}\right]" if _is_tall(text) else f"[{text}]"


def _operand(f: sp.Expr) -> str:
    text = _tex(f)
    is_name = isinstance(f, sp.Symbol | Named | AppliedUndef)
    if is_name and not text.startswith(COEFFICIENT):
        return text
    return rf"\left({text}\right)" if _is_tall(text) else f"({text})"


def _with(text: str, values: Mapping[str, str]) -> str:
    place = r",\, ".join(f"{old} = {new}" for old, new in values.items())
    return rf"\left.{text}\right|_{{{place}}}" if values else text
