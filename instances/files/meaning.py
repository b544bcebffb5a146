"""From a typed constraint to the model's own, refusing what could not be evaluated."""

from collections.abc import Collection, Mapping
from itertools import combinations
from math import ceil, prod
from typing import NamedTuple

from ..constraints import AllDifferent, Constraint, Formula, Linear, Table
from ..errors import InputError
from ..formulas import COMPARISONS, Tree, as_sum, variables_in, written
from ..text import shortened
from ..vocabulary import Value, Variable
from . import limits
from .syntax import statements
from .tokens import Names

_LEAVES = ("var", "const")
_TOO_LARGE = 10**limits.DIGITS


class _Reach(NamedTuple):
    """What an expression can come to, over the domains."""

    types: frozenset[type] = frozenset([int])
    magnitude: int = 1  # of its whole values: only those are costly when they are large
    negative: bool = False

    @property
    def is_truth(self) -> bool:
        return self.types <= {int} and self.magnitude <= 1 and not self.negative


class ConstraintReader:
    """Reads constraints on the variables of `domains`."""

    def __init__(self, domains: Mapping[Variable, Collection[Value]]) -> None:
        self.names = Names(domains)
        self._known: dict[Variable, _Reach] = {}

    def read(self, text: str, sums: bool = True) -> list[Constraint]:
        """The constraints that the text states. Without `sums`, a sum stays a Formula."""
        trees = [_measured(tree) for tree in statements(text, self.names)]
        return [c for tree in trees for c in self._constraints(tree, sums)]

    def _constraints(self, tree: Tree, sums: bool) -> list[Constraint]:
        kind, *parts = tree
        if kind == "chain":  # A < B < C is two binary constraints, which AC-3 can use
            scopes = [frozenset(variables_in(link)) for link in parts]
            if all(scopes) and len(set(scopes)) > 1:
                return [c for link in parts for c in self._constraints(link, sums)]
        elif kind == "alldiff" and (scope := [part[1] for part in parts if part[0] == "var"]):
            whole = AllDifferent(scope)
            if len(scope) == len(parts):
                return [whole]
            pairs = [pair for pair in _differences(parts) if not pair[1][0] == pair[2][0] == "var"]
            return [whole, *(self._formula(pair, sums) for pair in pairs if _has_variable(pair))]
        elif kind in ("in", "not in") and (table := self._table(tree)):
            return [table]
        return [self._formula(tree, sums)]

    def _table(self, tree: Tree) -> Table | None:
        subject, *rows = (row[1:] for row in tree[1:])
        if any(x[0] != "var" for x in subject) or any(a[0] != "const" for r in rows for a in r):
            return None
        scope = [x[1] for x in subject]
        return self.table(scope, [[a[1] for a in row] for row in rows], tree[0] == "in")

    def table(self, scope: list[Variable], rows: list[list[Value]], allowed: bool) -> Table:
        """The table, if each row fits the scope."""
        for row in rows:
            _same_width(scope, row)
        for x, column in zip(scope, zip(*rows)):
            for value in {type(value): value for value in column}.values():
                self._reach(("==", ("var", x), ("const", value)))
        return Table(scope, rows, allowed)

    def _formula(self, tree: Tree, sums: bool) -> Constraint:
        tree = _measured(_lowered(tree))
        if not _has_variable(tree):
            raise InputError("it names no variable. A name that is a number goes in `backticks`.")
        self._condition(tree)
        is_plain = tree[0] not in COMPARISONS or all(side[0] in _LEAVES for side in tree[1:])
        if sums and not is_plain and (linear := as_sum(tree)):
            weights, op, constant = linear
            return Linear(weights, weights.values(), op, constant)
        return Formula(tree)

    def _condition(self, tree: Tree) -> None:
        if not self._reach(tree).is_truth:
            raise InputError(f"{_shown(tree)} is not true or false: compare it, with = or ≠, say")

    def _reach(self, tree: Tree) -> _Reach:
        kind, *operands = tree
        if kind == "const":
            return _reach_of(operands)
        if kind == "var":
            if operands[0] not in self._known:
                self._known[operands[0]] = _reach_of(self.names.domains[operands[0]])
            return self._known[operands[0]]
        if kind in ("and", "or", "not"):
            for operand in operands:
                self._condition(operand)
            return _Reach()
        reaches = [self._reach(operand) for operand in operands]
        if kind in COMPARISONS:
            left, right = ({t is str for t in reach.types} for reach in reaches)
            comparable = left & right if kind in ("==", "!=") else len(left | right) == 1
            if left and right and not comparable:
                raise InputError(
                    f"{_shown(tree)} compares text with a number. In a domain, numbers stand "
                    "without quotes; in a constraint, a value spelt like a variable needs them."
                )
            return _Reach()
        for operand, reach in zip(operands, reaches):
            if str in reach.types:
                raise InputError(f"{_shown(tree)} is arithmetic, but {_shown(operand)} is text")
        return _arithmetic(tree, reaches)


def _reach_of(values: Collection[Value]) -> _Reach:
    numbers = [value for value in values if not isinstance(value, str)]
    magnitude = ceil(max(map(abs, numbers), default=0))
    return _Reach(frozenset(map(type, values)), magnitude, min(numbers, default=0) < 0)


def _arithmetic(tree: Tree, operands: list[_Reach]) -> _Reach:
    kind, first, last = tree[0], operands[0], operands[-1]
    sizes = [operand.magnitude for operand in operands]
    types = frozenset().union(*(operand.types for operand in operands))
    negative = kind in ("-", "neg") or (kind != "abs" and any(o.negative for o in operands))
    if kind == "**":
        if first.negative and float in last.types:
            raise InputError(f"{_shown(tree)} can take the root of a negative number")
        magnitude = max(first.magnitude, 1) ** min(last.magnitude, 4 * limits.DIGITS)
    else:
        magnitude = prod(sizes) if kind == "*" else sum(sizes) if kind in "+-" else max(sizes)
    if magnitude > _TOO_LARGE:
        raise InputError(f"{_shown(tree)} can pass the limit of {limits.DIGITS} digits in a number")
    if kind == "/" or (kind == "**" and last.negative):
        types |= {float}
    return _Reach(types, magnitude, negative)


def _lowered(tree: Tree) -> Tree:
    """The tree in the operators of `instances.formulas` alone."""
    kind = tree[0]
    if kind in _LEAVES:
        return tree
    if kind == "tuple":
        raise InputError("a tuple belongs in a table, as in (A, B) in {(1, 2), (2, 3)}")
    if kind in ("in", "not in"):
        subject, *rows = ([_lowered(item) for item in row[1:]] for row in tree[1:])
        for row in rows:
            _same_width(subject, row)
        matches = [_joined("and", [("==", *pair) for pair in zip(subject, row)]) for row in rows]
        return _joined("or", matches) if kind == "in" else ("not", _joined("or", matches))
    operands = [_lowered(operand) for operand in tree[1:]]
    if kind == "alldiff":
        return _joined("and", _differences(operands))
    return ("and" if kind == "chain" else kind, *operands)


def _differences(operands: list[Tree]) -> list[Tree]:
    limits.at_most(len(operands), 200, "operands in an alldiff of anything but variables")
    if len(set(operands)) < len(operands):
        raise InputError("the same thing stands twice in this alldiff: name each once")
    return [("!=", *pair) for pair in combinations(operands, 2)]


def _joined(kind: str, parts: list[Tree]) -> Tree:
    if not parts:
        return ("const", int(kind == "and"))
    return (kind, *parts) if len(parts) > 1 else parts[0]


def _measured(tree: Tree) -> Tree:
    """The tree, if it is small and shallow enough to be walked by recursion."""
    layer, terms = [tree], 0
    for _ in range(2 * limits.NESTING):
        terms += sum(map(len, layer)) - len(layer)
        limits.at_most(terms // 2, limits.TERMS, "terms in a constraint")
        layer = [operand for node in layer if node[0] not in _LEAVES for operand in node[1:]]
        if not layer:
            return tree
    raise InputError(f"this is nested past the limit of {limits.NESTING} levels")


def _same_width(scope: Collection[object], row: Collection[object]) -> None:
    if len(row) != len(scope):
        raise InputError(
            f"each row of this table needs {len(scope)} values, and one has {len(row)}"
        )


def _has_variable(tree: Tree) -> bool:
    return next(variables_in(tree), None) is not None


def _shown(tree: Tree) -> str:
    return shortened(written(tree))
