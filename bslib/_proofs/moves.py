"""Every move that the scripts make. They rest on SymPy alone, and none samples.
A claim holds wherever its sides are defined. An arbitrary function is smooth, and an
integral of one may be differentiated under the sign. An integral or sum that has no
closed form is taken to exist. To read them, start from `check`, near the end."""
# mypy: allow-untyped-defs

from contextlib import suppress
from functools import cache, partial

import sympy as sp
from sympy import Add, Dummy, Integral, Mul, Piecewise, Pow, Sum, erf, exp, log, oo

h, z = Dummy("h", positive=True), Dummy("z")  # every limit is taken as h falls to 0
N = sp.Lambda(z, (1 + erf(z / sp.sqrt(2))) / 2)
N_prime = sp.Lambda(z, exp(-(z**2) / 2) / sp.sqrt(2 * sp.pi))
tail = sp.Function("tail")  # erfc(|u|) exp(u²), which falls to 0 as |u| grows
KINKS = sp.Max, sp.Min, sp.Abs, sp.sign, sp.Heaviside


class Open(ArithmeticError):
    """The answer turns on the sign of this expression, which is not known."""


def need(condition, *reason):
    if not condition:
        raise ArithmeticError(" ".join(map(str, reason)))


def delicate(e):  # a root, a reciprocal or a logarithm
    return e.func == log or (e.is_Pow and not (e.exp.is_Integer and e.exp > 0))


@cache
def tidy(e):  # Write the inside of each function in one way, so that equals meet.
    if not e.args or e.func in (Integral, Sum):
        return e
    e = e.func(*map(tidy, e.args))
    if e.is_Pow and not e.exp.is_Rational:
        return tidy(exp(e.exp * log(e.base)))
    if delicate(e):
        return sp.expand_log(e.func(sp.factor(e.args[0]), *e.args[1:]), deep=False)
    if not e.is_Function or e.func == Piecewise:
        return e
    return e.func(*map(sp.expand, e.args)).replace(sp.erfc, lambda u: 1 - erf(u))


@cache
def vanishes(e):  # Over a common denominator, does e multiply out to zero?
    need(not (e := tidy(e)).has(sp.nan, sp.zoo), "this is undefined:", e)
    roots = [p for p in sp.ordered(e.atoms(Pow)) if (p.exp - sp.S.Half).is_integer]
    for u, x in ((p.base, x) for p in roots for x in sp.ordered(p.free_symbols)):
        free = u.is_Add and u.free_symbols <= e.free_symbols
        if free and (slope := u.diff(x)).is_nonzero and not slope.has(x):
            v = Dummy("v")  # √u, which takes the place of x as a variable
            e = e.xreplace({p: v ** (2 * p.exp) for p in roots if p.base == u})
            return vanishes(e.xreplace({x: sp.expand(x + (v**2 - u) / slope)}))
    return sp.expand(sp.numer(sp.together(e))) == 0


def sign(e):  # The sign that e always has, from its parts and their ranges.
    if e not in (oo, -oo) and vanishes(e):
        return 0
    e, ranges = sp.factor(sp.expand_power_exp(tidy(e))), {}
    for f in (f for f in e.atoms(exp, erf) if f.args[0].is_real):
        p, u = Dummy(positive=True), f.args[0]
        p = 1 + p if u.is_positive else 1 / (1 + p) if u.is_negative else p
        ranges[f] = p if f.func == exp else (p - 1) / (p + 1)
    for form in (e, sp.factor(e.xreplace(ranges)), sp.expand(e.xreplace(ranges))):
        if form.is_extended_positive or form.is_extended_negative:
            return 1 if form.is_extended_positive else -1
    raise Open(e)


def cases(e, symbols):  # A symbol below, at and above some edge, and e's sign in each.
    m, e = Dummy("m", positive=True), sp.factor(sp.expand_power_exp(tidy(e)))
    core = Mul(*(f for f in Mul.make_args(e) if not f.is_positive))
    for x in sorted(symbols, key=lambda x: (bool(x.is_positive), str(x))):
        with suppress(ArithmeticError, NotImplementedError, IndexError):
            at = tidy(sp.solve(core, x, check=False, simplify=False)[0])
            need(x.is_real and at.is_real and not at.has(x))
            ratio = x.is_positive and at.is_positive
            values = (at / (1 + m), at, at * (1 + m)) if ratio else (at - m, at, at + m)
            return x, [(v, sign(e.xreplace({x: v}))) for v in values]
    raise ArithmeticError(f"no cases settle the sign of {e}")


def settle(e, sign=sign):  # Choose the branch of each Max, Abs and Piecewise.
    e = e.rewrite(*KINKS, Piecewise)
    while test := list(sp.ordered(e.atoms(sp.Rel)))[:1]:  # the innermost comes first
        e = e.xreplace({t: t.func(sign(t.lhs - t.rhs), 0) for t in test})
    return e


def smooth(e, x, at):  # Can e be differentiated in x for ever, at x = at?
    if e == x or not e.has(x) or not all(smooth(part, x, at) for part in e.args):
        return e == x or not e.has(x)
    if delicate(e):
        side = sign(e.args[0].xreplace({x: sp.S(at)}))
        return side > 0 or (side < 0 and e.is_Pow and e.exp.is_Integer)
    return e.func in (Add, Mul, Pow, exp, erf, sp.sin, sp.cos) or hasattr(e, "slots")


def terms(e, x):  # c, g and q for each term c g exp(q) of e, where c is free of x.
    for f, c in tidy(sp.expand(tidy(e))).as_coefficients_dict(x).items():
        powers, rest = sp.sift(Mul.make_args(f), lambda g: g.func == exp, binary=True)
        if not vanishes(c):
            yield c, Mul(*rest), Add(*(g.exp for g in powers))


def tends(e):  # The limit of e as h falls to 0.
    e = tidy(settle(e, lambda q: sign(tends(q)) or sign(q)))
    for p in sp.ordered(e.atoms(Pow, log)):  # change h until only whole powers are left
        if p.args[0] == h and not (p.is_Pow and p.exp.is_Integer):
            return tends(e.xreplace({h: h**p.exp.q if p.is_Pow else exp(-1 / h)}))
    top, bottom = sp.fraction(sp.together(e))
    scale, bottom = bottom.as_independent(h, as_Add=False)
    if smooth(top, h, 0) and smooth(bottom, h, 0):  # by Taylor's formula
        pole = 0
        while not sign(b := bottom.subs(h, 0)):
            need(not vanishes(bottom), "this is undefined:", e)
            pole = pole or (0 if vanishes(a := top.subs(h, 0)) else sign(a / scale))
            top, bottom = top.diff(h), bottom.diff(h)
        return pole * sign(b) * oo if pole else top.subs(h, 0) / b / scale
    if e.func in (exp, erf, tail):
        return sp.S.Zero if e.func == tail else e.func(tends(e.args[0]))
    if not (e.is_Add or e.is_Mul):
        need(delicate(e) or e.is_Pow, "no limit is found for", e)
        need(smooth(e.func(z, *e.args[1:]), z, u := tends(e.args[0])), "a pole in", e)
        need(e.is_Pow or u != oo, "this grows too slowly", e)
        return e.func(u, *e.args[1:])
    for f in sp.ordered(e.atoms(erf)):
        if (u := f.args[0]).is_real and (end := tends(u)) in (oo, -oo):
            e = e.xreplace({f: sign(end) * (1 - tail(u) * exp(-(u**2)))})
    total = sp.S.Zero
    for c, g, q in terms(e, h):
        beaten = (q := tends(q)).is_infinite  # an exponential outruns any power of h
        parts = [f for f in Mul.make_args(g) if not beaten or f.as_base_exp()[0] != h]
        parts = [c, exp(q), *map(tends, parts)]
        total += Mul(*map(sign, parts)) * oo if {oo, -oo} & {*parts} else Mul(*parts)
    need(total is not sp.nan, "no limit is found for", e)
    return total


def limit(e, x, to, side="+"):
    need(to.is_extended_real, "a limit is taken at a real point, not", to)
    way = sign(to) / h if to.is_infinite else to + (h if side == "+" else -h)
    return tends(e.xreplace({x: way}))


def guess(g, q, x, finite):  # A function whose derivative is nearly g exp(q), or 0.
    f, bend = g * exp(q), q.diff(x, 2)
    for u in Mul.make_args(g):  # by parts
        if u.func == erf and not (v := sp.S(guess(g / u, q, x, finite))).has(erf):
            return u * v
        if (
            finite
            and getattr(u, "slots", 0)
            and u.args == (x,)
            and (f / u).is_polynomial(x)
        ):
            return f / u * arbitrary(u.origin, u.slots[1:])(x)
    if q == 0 and g.is_rational_function(x):
        return sp.integrate(g, x)
    if not g.is_polynomial(x) or bend.has(x) or not (sign(bend) or sign(q.diff(x))):
        return 0
    if not sign(bend) or g.has(x):
        return f / (bend * x if sign(bend) else q.diff(x))
    k, peak = sp.sqrt(-bend / 2), -q.diff(x).subs(x, 0) / bend  # complete the square
    return g * sp.sqrt(sp.pi) / (2 * k) * exp(q.subs(x, peak)) * erf(k * (x - peak))


def integral(f, x, a, b):  # The change in F, and the integral of what f − F′ leaves.
    need(a.is_extended_real and b.is_extended_real, "a bound may not be real:", a, b)
    f, F, finite = f.rewrite(*KINKS, Piecewise), sp.S.Zero, not {a, b} & {oo, -oo}
    for test in sp.ordered(f.atoms(sp.Rel)):  # cut the range at a kink
        if not test.has(x):
            yes, no = (integral(f.xreplace({test: t}), x, a, b) for t in (True, False))
            return Piecewise((yes, test), (no, True))
        (_, below), (edge, _), (_, above) = cases(test.lhs - test.rhs, [x])[1]
        left, right = (f.xreplace({test: test.func(s, 0)}) for s in (below, above))
        s, t = sign(a - edge), sign(b - edge)
        pieces = [(s + t, a, b)] if s * t >= 0 else [(s, a, edge), (t, edge, b)]
        return sum(integral(right if s > 0 else left, x, *ends) for s, *ends in pieces)
    if x.is_positive and tidy(f).has(log(x)):
        y, ends = Dummy(real=True), (-oo if end == 0 else log(end) for end in (a, b))
        return integral((f * x).xreplace({x: exp(y)}), y, *ends)
    for _ in range(12):
        if (more := sum(c * guess(g, q, x, finite) for c, g, q in terms(f, x))) == 0:
            break
        F, f = F + more, f - more.diff(x)
    need(smooth(F, x, x), "the antiderivative may jump:", F)
    change, rest = limit(F, x, b) - limit(F, x, a), standing(Integral, f, x, a, b)
    need(rest == 0 or not change.has(oo, -oo), "the integral may not exist:", f)
    return change + rest


def standing(kind, f, x, a, b):  # What has no closed form, term by term.
    if kind == Sum and ((b - a).is_Integer or (f.is_polynomial(x) and b.is_finite)):
        return Sum(f, (x, a, b)).doit(deep=False)
    u = sp.Symbol(f"#{f.count(Integral) + f.count(Sum)}", real=True)
    parts = terms(f.xreplace({x: u}), u)
    return Add(*(c * kind(g * exp(q), (u, a, b)) for c, g, q in parts))


@cache
def arbitrary(f, slots):  # The function f, differentiated in these arguments.
    facts = {k: v for k, v in f.default_assumptions.items() if k == "real" or not slots}
    body = {"origin": f, "slots": slots} | {f"is_{k}": True for k in facts if facts[k]}
    body["fdiff"] = lambda u, i: arbitrary(f, tuple(sorted((*slots, i))))(*u.args)
    return type(f"{f}{list(slots) or ''}", (sp.Function,), body)


def derivative(f, x):
    for p in (p for p in f.atoms(sp.Rel, *KINKS[3:], Integral, Sum) if p.has(x)):
        free = any(hasattr(g, "slots") for g in p.atoms(sp.Function))
        need(p.func == Integral and free and smooth(p.function, x, x), "a jump in", p)
    need(not (f := f.diff(x)).has(sp.Derivative), "no derivative is found in", f)
    kinks = Mul(*(k.args[0] for k in f.atoms(*KINKS[3:]) if k.has(x)))
    return f + Piecewise((Dummy(), sp.Eq(kinks, 0)), (0, True))  # unknown at a kink


def value(e, given):  # Do e's calculus. A bound variable is new, so none is captured.
    need(all(isinstance(x, sp.Symbol | type) for x in given), "no variable in", given)
    if e.func == sp.Subs:
        point = (value(a, given) for a in e.point)
        return value(e.expr, given | dict(zip(e.variables, point, strict=True)))
    if e.func == sp.Derivative:
        *earlier, x = e.variables
        u = Dummy(**x.assumptions0)
        f = value(e.func(e.expr, *earlier) if earlier else e.expr, given | {x: u})
        return value(derivative(f, u), {u: given.get(x, x)})
    if e.func == sp.Limit:
        (f, x), to, sides = e.args[:2], value(e.args[2], given), str(e.args[3])
        above = to.is_extended_positive or (to, sides) == (0, "+")
        u = Dummy(real=True, positive=above or None)
        found = [limit(value(f, given | {x: u}), u, to, side) for side in sides]
        need(same(found[0], found[-1]), "the two sides differ in", e)
        return found[0]
    if e.func in (Integral, Sum):
        *inner, (x, a, b) = e.limits
        a, b = value(a, given), value(b, given)
        above = a.is_extended_nonnegative and b.is_extended_nonnegative
        u = Dummy(real=True, positive=(e.func == Integral and above) or None)
        f = value(e.func(e.function, *inner) if inner else e.function, given | {x: u})
        return integral(f, u, a, b) if e.func == Integral else standing(Sum, f, u, a, b)
    need(not (given and hasattr(e, "bound_symbols")), "no move is known for", e)
    parts = [value(part, given) for part in e.args]
    if isinstance(e, sp.core.function.AppliedUndef):
        return (given.get(e.func) or arbitrary(e.func, ()))(*parts)
    return e.func(*parts) if parts else given.get(e, e)


def check(test, *sides, where=None):  # Put the test to the sides, in every case.
    sides, todo = sp.Tuple(*sides), [{}]
    if isinstance(where, sp.Rel):
        x, found = cases(value(where.lhs - where.rhs, {}), [where.lhs])
        todo = [{x: v} for v, side in found if where.func(side, 0)]
    elif where:
        todo = [{x: value(sp.S(v), {}) for x, v in where.items()}]
    for given in todo:  # which grows whenever a sign is open
        try:
            need(test(*(found := value(sides, given))), "not proved:", found)
        except Open as error:
            free = sp.Tuple(*(given.get(x, x) for x in sides.free_symbols)).free_symbols
            e = error.args[0]
            need(e.free_symbols <= free and len(todo) < 99, "the sign is open in", e)
            x, found = cases(e, e.free_symbols)
            for v in (v for v, _ in found if not (x.is_nonnegative and v.is_negative)):
                todo.append({x: v} | {y: w.xreplace({x: v}) for y, w in given.items()})


def same(a, b):
    return a == b if {a, b} & {oo, -oo} else vanishes(a - b) or vanishes(settle(a - b))


def agree(a, b, places):  # They round alike, or are within half a unit of each other.
    a, b = (settle(side) * 10**places for side in (a, b))
    whole = [sp.sign(u) * sp.floor(abs(u) + sp.S.Half) for u in (a, b)]
    return a.is_number and (whole[0] == whole[1] or abs(a - b).evalf(50) <= sp.S.Half)


equal, rounds, step = partial(check, same), partial(check, agree), print
positive = partial(check, lambda a: sign(settle(a)) > 0)
differs = partial(check, lambda a, b: sign(settle(a - b)) != 0)
finite = partial(check, lambda a: vanishes(a - a))
