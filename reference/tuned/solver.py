"""The solver behind `cspgrade solve`: bitset domains, propagation, weighted MRV and restarts.

Variables are numbered, and a domain is an integer whose bit i stands for the variable's i-th value.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from heapq import heappop, heappush
from math import inf, perm, prod
from random import Random
from time import monotonic
from typing import Any, NamedTuple

from instances import CSP, AllDifferent, Assignment, Constraint, Formula, Linear, Table
from instances.formulas import Tree, as_sum, variables_in

from . import pruning
from .pruning import Cuts, Rule

_MOST_PAIRS = 50_000  # with more, a binary test is only forward checked
_MOST_PAIRED = 200  # a longer alldiff is not taken apart into ≠ pairs


class Outcome(NamedTuple):
    status: str  # sat, unsat or unknown
    solution: Assignment | None = None
    total: int | None = None  # how many solutions there are, if that was asked


def decide(csp: CSP, count_all: bool = False, seconds: float = inf) -> Outcome:
    """One solution, and with `count_all` their number; or "unknown" once time is up."""
    unsat = Outcome("unsat", None, 0 if count_all else None)
    try:
        search = _Search(csp, monotonic() + seconds)
        if not all(search.domains) or not search.narrow([], {}, range(len(search.domains))):
            return unsat
        parts = sorted(_groups(len(search.domains), search.scopes), key=len)
        chosen: dict[int, int] = {}
        renamings = 1
        for part in parts:
            renamings *= search.break_symmetry(part)
            if not renamings or not (first := search.first(part)):
                return unsat
            chosen.update(first)
        total = renamings * prod(map(search.count, parts)) if count_all else None
    except TimeoutError:
        return Outcome("unknown")
    values = (search.values[x][chosen[x].bit_length() - 1] for x in range(len(chosen)))
    return Outcome("sat", dict(zip(csp.variables, values)), total)


class _Network:
    """The problem as bitsets and rules. Variables that must differ number their values alike."""

    def __init__(self, csp: CSP, deadline: float) -> None:
        self.deadline = deadline
        number = {x: i for i, x in enumerate(csp.variables)}
        constraints = [part for c in self.timed(csp.constraints) for part in _conjuncts(c)]
        self.scopes = [[number[x] for x in c.scope] for c in constraints]
        distinct = [scope for c, scope in zip(constraints, self.scopes) if _is_alldiff(c)]
        self.number_values(list(csp.domains.values()), _groups(len(number), distinct))
        self.unlike: list[set[int]] = [set() for _ in number]
        self.on_change: list[list[Rule]] = [[] for _ in number]
        self.on_fixed: list[list[Rule]] = [[] for _ in number]
        self.rows: dict[object, dict[int, int]] = {}
        self.not_colours: set[int] = set()  # variables in a constraint other than ≠ pairs
        for c, scope in self.timed(zip(constraints, self.scopes)):
            self.add(c, scope)
            if len(scope) > (_MOST_PAIRED if _is_alldiff(c) else 1):
                self.not_colours.update(scope)
        self.cliques: list[Sequence[int]] = [()] * len(number)  # the largest known for each
        self.add_cliques([scope for scope in distinct if 2 < len(scope) <= _MOST_PAIRED])

    def timed(self, items: Iterable[Any]) -> Iterator[Any]:
        for item in items:
            if monotonic() > self.deadline:
                raise TimeoutError
            yield item

    def number_values(self, domains: list[tuple[Any, ...]], groups: list[list[int]]) -> None:
        self.values: list[Any] = [()] * len(domains)  # numbers first, in rising order
        self.domains = [0] * len(domains)
        known: dict[object, tuple[list[Any], dict[object, int]]] = {}
        for group in self.timed(groups):
            kinds = tuple(dict.fromkeys(domains[x] for x in group))
            if kinds not in known:
                every = dict.fromkeys(a for kind in kinds for a in kind)
                values = sorted(every, key=lambda a: inf if isinstance(a, str) else a)
                place = {a: i for i, a in enumerate(values)}
                known[kinds] = (
                    values,
                    {kind: pruning.mask(map(place.__getitem__, kind)) for kind in kinds},
                )
            values, masks = known[kinds]
            for x in group:
                self.values[x], self.domains[x] = values, masks[domains[x]]

    def add(self, c: Constraint, scope: list[int]) -> None:
        values, tree = [self.values[x] for x in scope], getattr(c, "tree", None)
        linear = as_sum(tree) if tree else None
        if isinstance(c, Linear):
            linear = dict(zip(c.scope, c.coefficients)), c.op, c.constant
        numeric = all(v and not isinstance(v[-1], str) for v in values)
        pairs = prod(self.domains[x].bit_count() for x in scope[:2])
        rules: list[Rule] = []
        if _is_alldiff(c) and len(scope) > _MOST_PAIRED:
            rules += [partial(pruning.pigeonholes, scope), partial(pruning.not_taken, scope)]
        elif _is_alldiff(c):
            for x in scope:
                self.unlike[x].update(y for y in scope if y != x)
        elif len(scope) == 1:
            self.domains[scope[0]] = pruning.allowed(c.test, values[0], self.domains[scope[0]])
        elif linear and linear[1] != "!=" and numeric:
            weights, op, constant = linear
            for sign in (1, -1) if op == "==" else (1,) if "<" in op else (-1,):
                terms = [(x, sign * w, v) for x, w, v in zip(scope, weights.values(), values) if w]
                rules.append(
                    partial(pruning.at_most, scope[0], terms, sign * constant - (len(op) == 1))
                )
            if op == "==":
                rules.append(partial(pruning.supported, scope, values, c.test))
        elif len(scope) == 2:
            eager = pairs <= _MOST_PAIRS and not (tree and tree[0] == "!=")  # ≠ seldom prunes early
            for x, y in (scope, scope[::-1]):
                (self.on_change if eager else self.on_fixed)[x].append(self.arc(c, x, y, scope))
        elif isinstance(c, Table) and (c.allowed or len(c.rows) <= 8):
            bits = [{a: 1 << i for i, a in enumerate(v)} for v in values]
            rows = [[bit.get(a, 0) for bit, a in zip(bits, row)] for row in self.timed(c.rows)]
            nogoods = [
                partial(pruning.not_all, list(zip(scope, row))) for row in rows if not c.allowed
            ]
            rules += [partial(pruning.listed, scope, rows)] if c.allowed else nogoods
        else:
            rules.append(partial(pruning.supported, scope, values, c.test))
        for x in scope:
            self.on_change[x] += rules

    def arc(self, c: Constraint, x: int, y: int, scope: list[int]) -> Rule:
        """Keeps the values of y that a value of x supports. Alike arcs share what they learn."""
        mine, theirs, whole, first = self.values[x], self.values[y], self.domains[y], x == scope[0]
        rows = self.rows.setdefault((c.test, first, id(mine), id(theirs), whole), {})
        test: Callable[..., bool] = c.test if first else lambda a, b: c.test(b, a)
        n = len(mine)
        sliding = mine is theirs and _is_range(mine) and _by_difference(getattr(c, "tree", None))

        def row(i: int) -> int:
            if not sliding:
                return pruning.allowed(partial(test, mine[i]), theirs, whole)
            if -1 not in rows:  # one row for all the differences serves every value
                rows[-1] = pruning.mask(j for j in range(2 * n) if test(n, j))
            return rows[-1] >> (n - i) & whole

        def rule(domains: list[int]) -> Cuts:
            unsupported = domains[y]
            for i in pruning.bits(domains[x]):
                if i not in rows:
                    rows[i] = row(i)
                if not (unsupported := unsupported & ~rows[i]):
                    return ()
            return ((y, ~unsupported),)

        return rule

    def add_cliques(self, stated: list[list[int]]) -> None:
        """The stated alldiffs, and those that a greedy search finds among the ≠ pairs."""
        uncovered = [set(others) for others in self.unlike]

        def grown() -> Iterator[list[int]]:
            for x, others in enumerate(uncovered):
                while others:
                    clique = [x, others.pop()]
                    common = self.unlike[x] & self.unlike[clique[1]]
                    for z in sorted(common, key=lambda z: -len(self.unlike[z])):
                        if z in common:
                            clique.append(z)
                            common &= self.unlike[z]
                    yield clique

        for cliques in (stated, grown()):
            for clique in self.timed(cliques):
                fits = len(clique) > 2 and len(clique) >= self.domains[clique[0]].bit_count()
                rules = [partial(pruning.pigeonholes, clique)] if fits or cliques is stated else []
                for x in self.timed(clique):
                    uncovered[x].difference_update(clique)
                    self.cliques[x] = max(self.cliques[x], clique, key=len)
                    self.on_change[x] += rules


class _Search(_Network):
    def __init__(self, csp: CSP, deadline: float) -> None:
        super().__init__(csp, deadline)
        self.rng = Random(0)
        self.weights = [1 + len(csp.constraints_on(x)) / 100 for x in csp.variables]

    def narrow(self, cuts: Cuts, undo: dict[int, int], changed: Iterable[int] = ()) -> bool:
        """Make the cuts and all that follow from them, noting the old domains in `undo`."""
        domains, queue = self.domains, deque(changed)
        agenda: dict[Rule, None] = {}
        cause = None
        while monotonic() <= self.deadline:
            for x, keep in cuts:
                if (left := domains[x] & keep) != domains[x]:
                    if not left:
                        self.weights[x] += 1
                        self.weights[x if cause is None else cause] += 1
                        return False
                    undo.setdefault(x, domains[x])
                    domains[x] = left
                    queue.append(x)
            if queue:
                cause, cuts = queue.popleft(), []
                agenda.update(dict.fromkeys(self.on_change[cause]))
                if (bit := domains[cause]).bit_count() == 1:
                    cuts = [(y, ~bit) for y in self.unlike[cause] if domains[y] & bit]
                    cuts += [cut for rule in self.on_fixed[cause] for cut in rule(domains)]
            elif agenda:
                cuts = agenda.popitem()[0](domains)
            else:
                return True
        raise TimeoutError

    def break_symmetry(self, part: list[int]) -> int:
        """Where colours are interchangeable, fix a clique's. How many solutions each stands for."""
        palette = self.domains[part[0]]
        if any(x in self.not_colours or self.domains[x] != palette for x in part):
            return 1
        clique = max((self.cliques[x] for x in part), key=len) or part
        fixed = self.narrow(zip(clique, (1 << i for i in pruning.bits(palette))), {})
        return perm(palette.bit_count(), len(clique)) if fixed else 0

    def first(self, part: list[int]) -> dict[int, int] | None:
        """A solution of one component. Each restart draws values at random and is more patient."""
        patience, shuffled = 50, False
        while True:
            trail: list[tuple[int, int, dict[int, int]]] = []
            for dead_ends, solved in enumerate(self.leaves(part, trail, shuffled)):
                if solved or dead_ends == patience:
                    break
            else:
                return None
            found = {x: self.domains[x] for x in part} if solved else None
            for _, _, undo in reversed(trail):
                self.restore(undo)
            if found:
                return found
            patience, shuffled = 2 * patience, True

    def count(self, part: list[int]) -> int:
        return sum(self.leaves(part, [], shuffled=False))

    def restore(self, undo: dict[int, int]) -> None:
        for x, old in undo.items():
            self.domains[x] = old

    def leaves(
        self, part: list[int], trail: list[tuple[int, int, dict[int, int]]], shuffled: bool
    ) -> Iterator[bool]:
        """Branch on x = a, then x ≠ a. Yields True at each solution and False at each dead end."""
        domains, weights = self.domains, self.weights
        heap: list[tuple[float, int, int]] = []  # may hold stale entries; they are skipped
        touched = set(part)
        alive = True
        while True:
            if alive:
                if len(heap) > 4 * len(part):
                    heap, touched = [], set(part)
                for x in touched:
                    if (size := domains[x].bit_count()) > 1:
                        heappush(heap, (size / weights[x], x, size))
                touched.clear()
                while heap and domains[heap[0][1]].bit_count() != heap[0][2]:
                    heappop(heap)
            if alive and heap:
                x = heap[0][1]
                keep = domains[x] & -domains[x]  # the lowest bit
                keep = tried = 1 << self.rng.choice(pruning.bits(domains[x])) if shuffled else keep
            else:
                yield alive
                tried = 0
                while not tried:
                    if not trail:
                        return
                    x, tried, undo = trail.pop()
                    self.restore(undo)
                    touched.update(undo)
                keep, tried = ~tried, 0  # 0 marks a second branch, which has no other to try
            trail.append((x, tried, undo := {}))
            alive = self.narrow([(x, keep)], undo)
            touched.update(undo)


def _conjuncts(c: Constraint) -> list[Constraint]:
    if isinstance(c, Formula) and c.tree[0] == "and":
        parts = c.tree[1:]
        if all(any(True for _ in variables_in(part)) for part in parts):
            return list(map(Formula, parts))
    return [c]


def _is_alldiff(c: Constraint) -> bool:
    is_pair = isinstance(c, Formula) and c.tree == ("!=", *(("var", x) for x in c.scope))
    return is_pair or isinstance(c, AllDifferent)


def _by_difference(tree: Tree | None) -> bool:
    """Whether variables stand only as x − y, so that nothing but their difference matters."""
    if tree is None or tree[0] in ("var", "const"):
        return tree is not None and tree[0] == "const"
    is_difference = tree[0] == "-" and tree[1][0] == tree[2][0] == "var"
    return is_difference or all(map(_by_difference, tree[1:]))


def _is_range(values: list[Any]) -> bool:
    return bool(values) and type(values[-1]) is int and values[-1] - values[0] == len(values) - 1


def _groups(n: int, scopes: list[list[int]]) -> list[list[int]]:
    """The variables that the scopes join, in time linear in their lengths."""
    group = [[x] for x in range(n)]
    for scope in scopes:
        for x in scope[1:]:
            if group[x] is not group[scope[0]]:
                small, large = sorted((group[x], group[scope[0]]), key=len)
                large += small
                for y in small:
                    group[y] = large
    return [members for x, members in enumerate(group) if members[0] == x]
