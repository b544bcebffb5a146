"""Writing our own problem files, so that they read back as the same problem."""

import json
import re
from math import prod
from typing import Any

from ..constraints import AllDifferent, Constraint, Formula, Linear, Table
from ..csp import CSP
from ..errors import InputError
from ..formulas import Tree
from ..plain import as_table
from ..text import shortened
from ..vocabulary import Value, Variable
from . import limits
from .meaning import ConstraintReader
from .native import FORMAT

_BARE = re.compile(r"(?!(not|true|false)\Z)[a-z_][a-z0-9_]*", re.ASCII | re.IGNORECASE)


def to_toml(csp: CSP) -> str:
    document = _document(csp)
    table = document.pop("variables") if isinstance(document["variables"], dict) else None
    lines = []
    for key, value in document.items():
        if isinstance(value, list):
            lines += [f"{key} = [", *(f"  {_toml(item)}," for item in value), "]"]
        else:
            lines.append(f"{key} = {_toml(value)}")
    if table is not None:
        lines += ["", "[variables]"]
        lines += [f"{x if _BARE.fullmatch(x) else _toml(x)} = {_toml(d)}" for x, d in table.items()]
    return "\n".join(lines) + "\n"


def to_json(csp: CSP) -> str:
    return json.dumps(_document(csp), ensure_ascii=False, indent=2) + "\n"


def _toml(value: object) -> str:
    """On one line, where a TOML library would give each value of a domain a line of its own."""
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _document(csp: CSP) -> dict[str, Any]:
    reader = ConstraintReader(csp.domains)
    variables: object = {x: _domain(values) for x, values in csp.domains.items()}
    if not all(isinstance(x, str) for x in csp.variables):  # a key can only be text
        variables = [{"name": x, "values": _domain(d)} for x, d in csp.domains.items()]
    constraints = [_entry(csp, c, reader) for c in csp.constraints]
    return {"format": FORMAT, "name": csp.name, "constraints": constraints, "variables": variables}


def _domain(values: tuple[Value, ...]) -> object:
    first = values[0] if len(values) > 2 else None
    if isinstance(first, int) and values == tuple(range(first, first + len(values))):
        return f"{first}..{values[-1]}"
    return list(values)


def _entry(csp: CSP, constraint: Constraint, reader: ConstraintReader) -> object:
    """The constraint as text if that reads back as the same; or else as a table of its rows."""
    if text := _text(constraint, reader):
        for sums, entry in ((True, text), (False, {"formula": text})):
            try:
                read = [(type(c), c.scope, _text(c, reader)) for c in reader.read(text, sums)]
            except InputError:
                break
            if read == [(type(constraint), constraint.scope, text)]:
                return entry
    if not isinstance(constraint, Table):
        if prod(len(csp.domains[x]) for x in constraint.scope) > limits.TERMS:
            limit = f"as a table it would pass the limit of {limits.TERMS:,} rows"
            raise InputError(f"{shortened(constraint)} cannot be written as text, and {limit}")
        constraint = as_table(csp, constraint)
    domains = [set(csp.domains[x]) for x in constraint.scope]
    rows = [row for row in constraint.rows if all(map(set.__contains__, domains, row))]
    return {"scope": constraint.scope, "allowed" if constraint.allowed else "forbidden": rows}


def _text(constraint: Constraint, reader: ConstraintReader) -> str:
    """How the constraint prints once its unusual names and values are quoted."""

    def name(x: Variable) -> str:
        return x if isinstance(x, str) and _BARE.fullmatch(x) else _quoted(str(x), "`")

    def value(a: Value) -> Value:
        names = reader.names
        bare = isinstance(a, str) and _BARE.fullmatch(a) and a in names.values
        return _quoted(a, "'") if isinstance(a, str) and (not bare or a in names.domains) else a

    def spelt(tree: Tree) -> Tree:
        if tree[0] in ("var", "const"):
            return (tree[0], name(tree[1]) if tree[0] == "var" else value(tree[1]))
        return (tree[0], *map(spelt, tree[1:]))

    scope = [name(x) for x in constraint.scope]
    if len(set(scope)) < len(scope):  # 1 and "1" are spelt alike
        return ""
    match constraint:
        case Formula():
            return str(Formula(spelt(constraint.tree)))
        case Table():
            return str(
                Table(scope, (map(value, row) for row in constraint.rows), constraint.allowed)
            )
        case Linear():
            factor = "1*" if constraint.coefficients == (1,) else ""  # A ≤ 3 is read as a Formula
            return factor + str(Linear(scope, *constraint.arguments()[1:]))
        case AllDifferent():
            return str(AllDifferent(scope))
    return ""


def _quoted(text: str, mark: str) -> str:
    return mark + text.replace(mark, mark * 2) + mark
