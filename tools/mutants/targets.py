"""Find the formulas in a source, and list their mutants."""

import ast
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from bslib.symbolic import notation

from .faults import Fault, faults, is_compound, parts
from .source import Source, Statement, callee, last_name, reads, replaced, writes

_STEPS = {"prove", "deduce", "confirm", "compute", "integral"}
_PREMISES = {"define", "assume", "cite", "named"}
_NUMERIC = {"np", "numpy", "math", "scipy", "mpmath", "pd", "bslib", "float"}

# A mutant may use these without the notebook having imported them.
STOCK = {"r", "mu", "S", "E", "dt", "dW", "N", "N_prime", "Max", "Min"}


@dataclass(frozen=True, eq=False)
class Formula:
    """One typed formula. A step that types the same one twice has it at two nodes."""

    source: Source
    statement: Statement
    nodes: tuple[ast.expr, ...]
    role: str  # "step", "antiderivative", "premise", "where" or "library"
    label: str = ""
    prefix: str = ""  # the key, for an entry of a dictionary
    context: Mapping[str, ast.expr] = field(default_factory=dict)  # where, at, bounds

    def text(self, changes: Mapping[ast.expr, ast.expr]) -> str:
        return self.prefix + ast.unparse(replaced(_body(self.nodes[0]), changes))


@dataclass(frozen=True, eq=False)
class Mutant:
    formula: Formula
    fault: Fault

    @property
    def key(self) -> tuple[str, str, str]:
        """The file's name, the formula, and what it becomes."""
        formula, change = self.formula, {self.fault.old: self.fault.new}
        return formula.source.path.name, formula.text({}), formula.text(change)

    @property
    def changes(self) -> dict[ast.AST, ast.expr]:
        """Each node of the formula, and the faulty one that takes its place."""
        body = _body(self.formula.nodes[0])
        faulty = replaced(body, {self.fault.old: self.fault.new})
        return {n: replaced(n, {_body(n): faulty}) for n in self.formula.nodes}


def mutants(source: Source) -> list[Mutant]:
    """Every mutant of a notebook or of a library module, in the order of the source."""
    found = _in_notebook(source) if source.is_notebook else _in_module(source)
    position = {statement: i for i, statement in enumerate(source.statements)}
    result = []
    for formula in sorted(found, key=lambda formula: position[formula.statement]):
        earlier = source.statements[: position[formula.statement]]
        partners = STOCK.union(*(statement.writes for statement in earlier))
        if "at" in formula.context:  # arithmetic has no value for another symbol
            partners -= {"mu", "r", "dt", "dW"}
        key = getattr(notation, formula.prefix.removesuffix(": "), None)
        for fault in faults(formula.nodes[0], partners):
            negates = fault.kind == "sign" and fault.old is formula.nodes[0]
            negates &= isinstance(fault.new, ast.UnaryOp)
            # A step refuses a negative value for a positive symbol as bad input.
            if not (negates and getattr(key, "is_positive", False)):
                result.append(Mutant(formula, fault))
    return result


def _in_module(source: Source) -> Iterator[Formula]:
    for statement in source.statements:
        for node in ast.walk(statement.node):
            if isinstance(node, ast.Assign | ast.Return) and node.value:
                value = node.value
                if isinstance(value, ast.Call) and callee(value) == "named":
                    value = value.args[1]
                for prefix, part in _typed(value):
                    name = ", ".join(sorted(statement.writes))
                    yield Formula(source, statement, (part,), "library", name, prefix)


def _in_notebook(source: Source) -> Iterator[Formula]:
    """Work backwards, so that a formula is found even if it is held in a variable."""
    claimed, substituted, refuted = set[str](), set[str](), set[str]()
    for statement in reversed(source.statements):
        node = statement.node
        calls = [n for n in ast.walk(node) if isinstance(n, ast.Call)]
        feeds_claim = bool(statement.writes & (claimed | substituted))
        only_false = bool(statement.writes & refuted) and not feeds_claim
        false = {n for call in calls for part in _false(call) for n in ast.walk(part)}
        steps = [c for c in calls if callee(c) in _STEPS and c not in false]
        found = [f for step in steps for f in _in_step(source, statement, step)]
        for call in calls:
            if callee(call) in _PREMISES and call not in false and not only_false:
                found += _in_premise(source, statement, call, steps)

        sides = [side for step in steps for side in _sides(step)]
        wheres = [value for step in steps if (value := _keyword(step, "where"))]
        now_claimed = set[str]().union(*map(reads, sides))
        now_substituted = set[str]().union(*map(reads, wheres))
        if isinstance(node, ast.For) and writes(node.target) & now_substituted:
            now_substituted |= reads(node.iter)
        wanted, tables = claimed | now_claimed, substituted | now_substituted
        if isinstance(node, ast.FunctionDef) and feeds_claim:
            wanted = wanted.union(*map(writes, node.body), {"return"})
        is_simple = isinstance(node, ast.FunctionDef | ast.Assign)
        is_numeric = is_simple and statement.reads & _NUMERIC
        for names, value in () if is_numeric else _bindings(node):
            if names & (wanted | tables) and not reads(value) & _NUMERIC:
                role = "where" if names & tables else "premise"
                found += [
                    Formula(source, statement, (part,), role, ", ".join(names), prefix)
                    for prefix, part in _typed(value, every_entry=role == "where")
                ]
                now_claimed |= reads(value)
                wanted |= reads(value)
        yield from found

        claimed = (claimed - statement.replaces) | now_claimed
        substituted = (substituted - statement.replaces) | now_substituted
        refuted = (refuted - statement.replaces).union(*map(reads, false))
        if only_false:
            refuted |= statement.reads


def _in_step(source: Source, statement: Statement, step: ast.Call) -> Iterator[Formula]:
    copies: dict[str, list[ast.expr]] = {}
    for side in _sides(step):
        copies.setdefault(ast.dump(_body(side)), []).append(side)
    primitive = _keyword(step, "antiderivative")
    for nodes in copies.values():
        side = nodes[0]
        is_given = isinstance(side, ast.Lambda) or last_name(side) in STOCK
        if is_given or is_compound(side) or _is_number(side) or len(nodes) > 1:
            role = "antiderivative" if side is primitive else "step"
            context = {"bounds": step.args[1]} if side is primitive else _context(step)
            yield Formula(source, statement, (*nodes,), role, _label(step), "", context)
    if where := _keyword(step, "where"):
        for prefix, value in _typed(where, every_entry=True):
            yield Formula(source, statement, (value,), "where", _label(step), prefix)


def _in_premise(
    source: Source, statement: Statement, call: ast.Call, steps: list[ast.Call]
) -> Iterator[Formula]:
    keywords = (k.value for k in call.keywords if k.arg in ("formula", "value"))
    for value in (*call.args[1:], *keywords):
        if callee(call) != "named" or is_compound(value):
            around = [step for step in steps if call in ast.walk(step)]
            context = _context(around[-1]) if around else {}
            label = _label(call) or ast.unparse(call.args[0])
            yield Formula(source, statement, (value,), "premise", label, "", context)


def _bindings(node: ast.stmt) -> Iterator[tuple[frozenset[str], ast.expr]]:
    """The names that each assignment, loop or return gives a value, last first."""
    for part in reversed(list(ast.walk(node))):
        match part:
            case ast.Assign([ast.Tuple(names)], ast.Tuple(values)):
                yield from zip(map(writes, names), values, strict=False)
            case ast.Assign(_, value) | ast.AugAssign(_, _, value):
                yield writes(part), value
            case ast.For(target, values):
                yield writes(target), values
            case ast.Return(ast.expr() as value):
                yield frozenset({"return"}), value


def _typed(node: ast.expr, every_entry: bool = False) -> Iterator[tuple[str, ast.expr]]:
    """The formulas typed in a value, each after its key if it is in a dictionary."""
    if isinstance(node, ast.Tuple | ast.List):
        for element in node.elts:
            yield from _typed(element, every_entry)
    elif isinstance(node, ast.Dict):
        entries = [(k, v) for k, v in zip(node.keys, node.values, strict=True) if k]
        is_table = any(is_compound(key) for key, _ in entries)
        for key, value in entries:
            prefix = f"{ast.unparse(key)}: "
            is_plain = isinstance(value, ast.Name) or _is_number(value)
            if is_plain and (every_entry or is_table):
                yield prefix, value
            else:
                yield from ((prefix, part) for _, part in _typed(value))
    elif isinstance(node, ast.Lambda):
        if not node.args.args:
            yield "", node
    elif is_compound(node) and not any(map(_is_text, parts(node))):
        yield "", node


def _sides(step: ast.Call) -> list[ast.expr]:
    sides = step.args[:1] if callee(step) == "integral" else step.args
    named = ("lhs", "rhs", "zero", "typed", "answer", "integrand", "antiderivative")
    sides = [*sides, *(k.value for k in step.keywords if k.arg in named)]
    return [side for side in sides if not isinstance(side, ast.Starred)]


def _false(call: ast.Call) -> list[ast.expr]:
    """The parts of a call that state something false on purpose."""
    if callee(call) == "refute":
        return [call]
    return [k.value for k in call.keywords if k.arg == "instead_of"]


def _context(step: ast.Call) -> dict[str, ast.expr]:
    return {k.arg: k.value for k in step.keywords if k.arg in ("where", "at")}


def _keyword(call: ast.Call, name: str) -> ast.expr | None:
    return next((k.value for k in call.keywords if k.arg == name), None)


def _label(call: ast.Call) -> str:
    label = _keyword(call, "label")
    return f"({label.value!s})" if isinstance(label, ast.Constant) else ""


def _body(node: ast.expr) -> ast.expr:
    return node.body if isinstance(node, ast.Lambda) else node


def _is_text(node: ast.expr) -> bool:
    is_string = isinstance(node, ast.Constant) and isinstance(node.value, str)
    return is_string or isinstance(node, ast.JoinedStr | ast.List)


def _is_number(node: ast.expr) -> bool:
    if isinstance(node, ast.UnaryOp):
        return _is_number(node.operand)
    is_literal = isinstance(node, ast.Constant) and isinstance(node.value, int | float)
    return is_literal or callee(node) in ("Rational", "Integer", "Float")
