"""What structure saves: trees, and independent parts. All of it runs on the plain reference."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from itertools import pairwise
from math import inf
from random import Random
from statistics import median_low
from typing import TypeAlias

from instances import CSP, Assignment, Table
from instances.generators import names, random_chain, random_tree
from reference.search import backtracking_search, generate_and_test
from reference.structure import solve_by_components
from reference.trees import tree_solve

from .checkers import check_tables, require
from .harness import Counted, OutOfChecks, markdown, timed

Solve: TypeAlias = Callable[[CSP], Assignment | None]
_TREES = ((100, 4), (1000, 4), (10_000, 4), (1000, 8), (1000, 16), (1000, 32))
_PARTS = 4
_YEAR = 365.25 * 24 * 3600


def trees(sizes: Iterable[tuple[int, int]] = _TREES, chain: int = 100_000) -> str:
    """The two passes can make (n − 1)(d² + d) checks at most, and the worst chain needs all."""
    lines = []
    for n, d in sizes:
        bound = (n - 1) * (d * d + d)
        worst = _checks(worst_chain(n, d), tree_solve)
        usual = _checks(random_tree(n, d, solvable=True), tree_solve)
        require(max(worst, usual) <= bound, f"over {bound} checks with n={n} and d={d}")
        lines.append([n, d, bound, worst, usual])
    table = markdown(["n", "d", "(n − 1)(d² + d)", "Worst chain", "Random tree"], lines)
    long = random_chain(chain, solvable=True)
    checks, seconds = _timed_checks(long, tree_solve)
    return f"{table}\n\nA random chain of {chain:,} with d = 3: {checks:,} checks, {seconds:.1f} s."


def worst_chain(n: int, d: int) -> CSP:
    """Only the child's last value supports the parent's, and it supports them all."""
    rows = [(a, d - 1) for a in range(d)]
    return CSP(dict.fromkeys(names(n), range(d)), (Table(xy, rows) for xy in pairwise(names(n))))


def parts(size: int = 20, seeds: int = 10, most: int = 1_000_000) -> str:
    """Four parts of `size` Booleans: the slide's worst case, then random clauses."""
    lines = []
    by_parts = partial(solve_by_components, solve=backtracking_search)
    for label, solve in (("part by part", by_parts), ("as one problem", backtracking_search)):
        checks = []
        for seed in range(seeds):
            with suppress(OutOfChecks):
                checks.append(_checks(random_parts(size, Random(seed)), solve, most))
        spread = [median_low(checks), max(checks)] if checks else ["", ""]
        lines.append([label, f"{len(checks)} of {seeds}", *spread])
    headers = ["Backtracking", f"Solved in {most:,} checks", "Median checks", "Most checks"]
    worst = _booleans(size, [Table(part, [(1,) * size]) for part in _interleaved(size)])
    tried, seconds = _timed_checks(worst, partial(solve_by_components, solve=generate_and_test))
    years = 2 ** (_PARTS * size) * seconds / tried / _YEAR
    return (
        f"{markdown(headers, lines)}\n\nThe worst case, part by part: {tried:,} assignments in"
        f" {seconds:.1f} s. At that rate, 2^{_PARTS * size} would take {years:.1e} years."
    )


def random_parts(size: int, rng: Random) -> CSP:
    """Each part has 4.26 clauses of three a variable, all true in a hidden assignment."""
    clauses = []
    for part in _interleaved(size):
        hidden = {x: rng.randrange(2) for x in part}
        for _ in range(round(4.26 * size)):
            scope = rng.sample(part, 3)
            flips = rng.randrange(1, 8)
            row = [hidden[x] ^ (flips >> i & 1) for i, x in enumerate(scope)]
            clauses.append(Table(scope, [row], allowed=False))
    return _booleans(size, clauses)


def _interleaved(size: int) -> list[range]:
    return [range(first, _PARTS * size, _PARTS) for first in range(_PARTS)]


def _booleans(size: int, tables: list[Table]) -> CSP:
    return CSP(dict.fromkeys(range(_PARTS * size), (0, 1)), tables)


def _checks(csp: CSP, solve: Solve, most: float = inf) -> int:
    return _timed_checks(csp, solve, most)[0]


def _timed_checks(csp: CSP, solve: Solve, most: float = inf) -> tuple[int, float]:
    counted = Counted(csp, most)
    solution, seconds = timed(partial(solve, counted.csp))
    check_tables(csp, solution)
    return counted.checks, seconds
