"""A CSP as nested tuples of strings and numbers, to send to another process or keep in a key."""

from itertools import product
from typing import Any

from .constraints import AllDifferent, Constraint, Formula, Linear, Table
from .csp import CSP

_KINDS = {kind.__name__: kind for kind in (AllDifferent, Formula, Linear, Table)}


def as_table(csp: CSP, constraint: Constraint) -> Table:
    """The constraint as the list of tuples it allows."""
    rows = product(*(csp.domains[x] for x in constraint.scope))
    return Table(constraint.scope, (row for row in rows if constraint.test(*row)))


def to_plain(csp: CSP) -> tuple[Any, ...]:
    """A predicate is Python code and cannot travel, so it becomes a table."""
    portable = (c if type(c).__name__ in _KINDS else as_table(csp, c) for c in csp.constraints)
    constraints = tuple((type(c).__name__, *c.arguments()) for c in portable)
    return tuple(csp.domains.items()), constraints, csp.name


def from_plain(plain: Any) -> CSP:
    """The inverse of `to_plain`. Lists may stand for tuples, as they do after JSON."""
    domains, constraints, name = plain
    return CSP(dict(domains), [_constraint(*parts) for parts in constraints], name)


def _constraint(kind: str, *arguments: Any) -> Constraint:
    built: Constraint = _KINDS[kind](*(map(_tuples, arguments) if kind == "Formula" else arguments))
    return built


def _tuples(tree: Any) -> Any:
    return tuple(map(_tuples, tree)) if isinstance(tree, list) else tree
