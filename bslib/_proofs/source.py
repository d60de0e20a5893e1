"""Write expressions as Python source, in the order in which they were typed."""

import keyword
import re
import textwrap
from collections.abc import Iterable
from itertools import chain, count, permutations
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef, UndefinedFunction

from bslib.symbolic._atoms import N, N_prime, Named, named
from bslib.symbolic._input import exact

MOVES = ("N", "N_prime", "differs", "equal", "finite", "positive", "rounds")
_WIDTH = 88
_LONGEST_NAME = 28
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_DECORATION = r"\\(?:text|math[a-z]+|operatorname|left|right|big|Big|[,;! ])"


class Source:
    """The variables of one script. A name is defined when it is first needed."""

    def __init__(self, sides: Iterable[Any]) -> None:
        self.imports: dict[str, str] = {}  # the name in SymPy, and in the script
        self.moves: set[str] = set()
        self.symbols: list[str] = []
        self.definitions: list[str] = []  # those that are not yet in the script
        self._names: dict[Any, str] = {}
        self._taken = {*keyword.kwlist, *MOVES, "step", "print"}
        # The symbols come first, so that each keeps its own name.
        whole = sp.Tuple(*sides)
        symbols, self._shared = whole.atoms(sp.Symbol), _shared(whole)
        for symbol in sorted(symbols, key=lambda s: (s.name.lower(), s.sort_key())):
            if not symbol.is_Dummy:
                self._declared(symbol)

    def __call__(self, e: Any, context: int = _SUM) -> str:
        text, strength = self._write(e)
        return text if strength >= context else f"({text})"

    def where(self, given: Any) -> str:
        """A case, or substitutions. Many of them are written once, under a name."""
        if not isinstance(given, dict):
            return self(given)
        pairs = [f"{self(old)}: {self(new)}" for old, new in given.items()]
        text = f"{{{', '.join(pairs)}}}"
        if len(pairs) > 2 and text not in self._names:
            self._names[text] = name = self._fresh("point")
            lines = [f"{name} = {{", *(f"{_fill(pair)}," for pair in pairs), "}"]
            fits = len(line := f"{name} = {text}") <= _WIDTH
            self.definitions.append(line if fits else "\n".join(lines))
        return self._names.get(text, text)

    def integral(self, whole: sp.Integral, worked: Named) -> list[str]:
        """An integral and its working. From here on, the name means the integral."""
        self._names[worked] = name = self(named(worked.name, whole))
        return [name, self(worked.value)]

    def move(self, name: str) -> str:
        self.moves.add(name)
        return name

    def _write(self, e: Any) -> tuple[str, int]:
        if isinstance(e, Named):
            return self._named(e)
        if isinstance(e, sp.Symbol | UndefinedFunction):
            return self._declared(e), _ATOM
        e = sp.sympify(e, strict=True)
        if e.is_Add:
            typed = sp.Add(*e.args) != e
            # SymPy orders constants by their values, which may take it minutes.
            slow = e.has(sp.Integral, sp.Sum, sp.Limit)
            terms = list(map(self, e.args if typed or slow else e.as_ordered_terms()))
            terms.sort(key=lambda term: not typed and term.startswith("-"))
            return " + ".join(terms).replace("+ -", "- "), _SUM
        if e.is_Number and e.is_extended_negative:
            return f"-{self(-e)}", _SUM
        if e.is_Mul or (e.is_Pow and e.exp.is_Rational and e.exp < 0):
            return self._product(e)
        if e.is_Pow and e.exp != sp.S.Half:
            base, power = self(e.base, _ATOM), self(e.exp, _ATOM)
            if _is_int(base + power) and not power.isdigit():
                base = f"{self._sympy('Integer')}({base})"
            return f"{base}**{power}", _POWER
        if isinstance(e, sp.Rel) and not isinstance(e, sp.Eq | sp.Ne):
            return f"{self(e.lhs)} {e.rel_op} {self(e.rhs)}", _SUM
        return self._call(e), _ATOM

    def _call(self, e: sp.Basic) -> str:
        if e.is_Integer or e in (sp.true, sp.false):
            return str(e)
        if e.is_Float:
            value = exact(e)
            places = next(n for n in count() if (value * 10**n).is_Integer)
            digits = str(value * 10**places).zfill(places + 1)
            decimal = f'"{digits[:-places]}.{digits[-places:]}"'
            return f"{self._sympy('Rational')}({decimal})" if places else digits
        if e.is_Rational:
            return f"{self._sympy('Rational')}({e.p}, {e.q})"
        if e == sp.E:
            return f"{self._sympy('exp')}(1)"
        if e.is_Atom:
            return self._sympy(str(e))
        name, parts = type(e).__name__, list(e.args)
        if e.is_Pow:
            name, parts = "sqrt", [e.base]
        elif isinstance(e, sp.Derivative):
            counts = ([x] if n == 1 else [x, n] for x, n in e.variable_count)
            parts = [e.expr, *chain(*counts)]
        elif isinstance(e, sp.Subs) and len(e.variables) == 1:
            parts = [e.expr, *e.variables, *e.point]
        elif isinstance(e, sp.Limit):
            side = "" if e.args[2].is_infinite else f', "{e.args[3]}"'
            return f"{self._sympy(name)}({', '.join(map(self, parts[:3]))}{side})"
        inside = ", ".join(map(self, parts))
        if isinstance(e, sp.Tuple):
            return f"({inside}{',' * (len(e) == 1)})"
        if isinstance(e, AppliedUndef):
            return f"{self(e.func)}({inside})"
        ours = isinstance(e, N | N_prime)
        return f"{self.move(name) if ours else self._sympy(name)}({inside})"

    def _product(self, e: sp.Expr) -> tuple[str, int]:
        top, bottom, negative = [], [], False
        for factor in _factors(e):
            if factor.is_Number and factor.is_extended_negative:
                factor, negative = -factor, not negative
            if factor.is_Rational:
                top.append(sp.Integer(factor.p))
                bottom.append(sp.Integer(factor.q))
            elif factor.is_Pow and factor.exp.is_Rational and factor.exp < 0:
                base, power = factor.base, -factor.exp
                turned = [sp.Pow(base, power, evaluate=False)]
                bottom += turned if power != 1 else [base]
            else:
                top.append(factor)
        above, below = ([f for f in part if f != 1] for part in (top, bottom))
        text = "*".join(self(f, _POWER) for f in above) or "1"
        under = "*".join(self(f, _POWER if len(below) > 1 else _SUM) for f in below)
        if below and _is_int(text + under):
            text = f"{self._sympy('Rational')}({text}, {under})"
        elif below:
            text += f"/({under})" if len(below) > 1 else f"/{self(below[0], _POWER)}"
        return (f"-{text}", _SUM) if negative else (text, _PRODUCT)

    def _named(self, e: Named) -> tuple[str, int]:
        if e not in self._names:
            plain = isinstance(e.value, AppliedUndef | sp.Symbol)
            if plain or e.name.startswith(r"\left."):  # f at a point needs no name
                return self._write(e.value)
            value = self(e.value)
            if (e.name, value) not in self._names:
                self._names[e.name, value] = name = self._fresh(e.name)
                if _is_int(value):
                    value = f"{self._sympy('Integer')}({value})"
                fits = len(line := f"{name} = {value}") <= _WIDTH
                self.definitions.append(line if fits else call(f"{name} = ", value))
                self._names[e] = name
            else:
                self._names[e] = self._names[e.name, value]
        return self._names[e], _ATOM

    def _declared(self, e: Any) -> str:
        e = self._shared.get(e, e)
        if e not in self._names:
            self._names[e] = name = self._fresh(e.name)
            if isinstance(e, sp.Symbol):
                kind, facts = "Symbol", e._assumptions_orig
            else:
                kind, facts = "Function", e._kwargs
            stated = [f"{k}={v}" for k, v in facts.items() if k != "commutative"]
            inside = ", ".join([f'"{name}"', *stated])
            self.symbols.append(f"{name} = {self._sympy(kind)}({inside})")
        return self._names[e]

    def _sympy(self, name: str) -> str:
        if not hasattr(sp, name):
            raise TypeError(f"SymPy has no {name}")
        if name not in self.imports:
            self.imports[name] = self._fresh(name)
        return self.imports[name]

    def _fresh(self, latex: str) -> str:
        """A name for Python, made from one in LaTeX, that nothing else has."""
        text = re.sub(_DECORATION, " ", latex).replace(r"\int", "integral ")
        for mark, word in (
            ("'", " prime"),
            ("^*", " star"),
            ("{+}", "up"),
            ("{-}", "down"),
        ):
            text = text.replace(mark, word)
        words = re.findall(r"[A-Za-z0-9]+", re.sub(r"\\frac", "", text)) or ["value"]
        words = words[:1] if words[0] == "integral" else words
        while len("_".join(words)) > _LONGEST_NAME and len(words) > 1:
            words.pop()
        stem = "_" * words[0][0].isdigit() + "_".join(words)
        endings = chain(
            [""], ["_"] * keyword.iskeyword(stem), (f"_v{n}" for n in count(2))
        )
        name = next(stem + end for end in endings if stem + end not in self._taken)
        self._taken.add(name)
        return name


def call(function: str, *arguments: str) -> str:
    """A call on one line if it fits, or else with each argument on lines of its own."""
    if len(line := f"{function}({', '.join(arguments)})") <= _WIDTH:
        return line
    comma = "" if function.endswith("= ") else ","
    return "\n".join([f"{function}(", *(_fill(a) + comma for a in arguments), ")"])


def _fill(text: str) -> str:
    """Break a line before a sign, outside as many brackets as possible."""
    lines, indent = [], 4
    while len(text) + indent >= _WIDTH:
        breaks = [
            (-_depth(text[: m.start()]), m[0] == " ", m.start())
            for m in re.finditer(r" (?=[-+] )|(?<=,) |(?<=\))(?=[*/][^*])", text)
            if 20 < m.start() < _WIDTH - indent
        ]
        if not breaks:
            break
        cut = max(breaks)[-1]
        lines.append(" " * indent + text[:cut])
        indent += 4 * _depth(text[:cut])
        indent, text = min(max(indent, 4), 24), text[cut:].lstrip()
    return "\n".join([*lines, textwrap.indent(text, " " * indent)])


def _depth(text: str) -> int:
    return text.count("(") - text.count(")")


def _shared(whole: sp.Tuple) -> dict[sp.Dummy, sp.Dummy]:
    """Bound dummies that look alike and never meet, each with the first of its kind."""

    def kind(dummy: sp.Dummy) -> Any:
        return dummy.name, frozenset(dummy.assumptions0.items())

    apart = set(whole.free_symbols)
    for binder in whole.atoms(sp.Integral, sp.Sum, sp.Limit, sp.Subs):
        bound = binder.args[1:2] if isinstance(binder, sp.Limit) else binder.variables
        met = [s for s in {*bound, *binder.free_symbols} if s.is_Dummy]
        apart |= {a for a, b in permutations(met, 2) if kind(a) == kind(b)}
    first: dict[Any, sp.Dummy] = {}
    return {d: first.setdefault(kind(d), d) for d in whole.atoms(sp.Dummy) - apart}


def _factors(e: sp.Expr) -> list[sp.Expr]:
    if not e.is_Mul:
        return [e]
    return [factor for part in e.args for factor in _factors(part)]


def _is_int(text: str) -> bool:
    """Whether Python alone would work this out, and so perhaps make a float of it."""
    return not re.search(r"[A-Za-z_]", text)
