"""Run-time distributions of the local searches on 8 queens, with time counted in checks."""

from collections.abc import Callable
from functools import partial
from itertools import combinations, product
from pathlib import Path
from random import Random
from typing import Any, TypeAlias

from instances import CSP, Table
from instances.landscapes import CSPLandscape, State, Step, attacking_pairs
from instances.schedules import geometric_cooling
from reference import climbing, escaping, repair

from .checkers import check_queens
from .harness import Counted, OutOfChecks, markdown
from .plots import two_panels

_ENDLESS = 10**9  # the limit on checks comes first
OnAssignments: TypeAlias = Callable[[CSP, Random], Any]
OnLandscape: TypeAlias = Callable[[CSPLandscape, Random], State]


def _stepping(step: Step) -> OnAssignments:
    return lambda csp, rng: repair.local_search(csp, step, lambda *_: False, 1, rng)


_ON_ASSIGNMENTS: dict[str, OnAssignments] = {
    "min-conflicts": lambda csp, rng: repair.min_conflicts(
        csp, {x: rng.choice(values) for x, values in csp.domains.items()}, _ENDLESS, rng
    ),
    "two-stage, 30% random variable": _stepping(partial(repair.two_stage_step, any_conflicted=0.3)),
    "one-stage, 10% random step": _stepping(partial(repair.one_stage_step, noise=0.1)),
    "greedy descent, restarts": lambda csp, rng: repair.greedy_descent(csp, _ENDLESS, rng),
    "random sampling": lambda csp, rng: repair.random_sampling(csp, _ENDLESS, rng),
}
_ON_LANDSCAPE: dict[str, OnLandscape] = {
    "hill climbing": lambda problem, rng: climbing.hill_climbing(problem),
    "hill climbing, restarts": lambda problem, rng: climbing.random_restart_hill_climbing(
        problem, _ENDLESS, rng
    ),
    "annealing": lambda problem, rng: escaping.simulated_annealing(
        problem, geometric_cooling(0.5, 10_000, 0.9995), rng
    ),
    "tabu (usual form), 20 states": lambda problem, rng: escaping.tabu_search(
        problem, lambda state: False, 20, tabu="usual"
    ),
    "beam of 4": lambda problem, rng: escaping.local_beam_search(
        problem, [problem.random_state(rng) for _ in range(4)], 20
    ),
}


class _EndingAtGoals(CSPLandscape):
    """Annealing and tabu search have no goal test, but stop where there is no successor."""

    def successors(self, state: State) -> tuple[State, ...]:
        return super().successors(state) if attacking_pairs(state) else ()


def table(plots: Path | None, n: int = 8, runs: int = 100, most: int = 100_000) -> str:
    csp = _queens_as_tables(n)
    costs = {
        name: sorted(c for seed in range(runs) if (c := _cost(name, csp, Random(seed), most)))
        for name in [*_ON_ASSIGNMENTS, *_ON_LANDSCAPE]
    }
    if plots:
        _draw(costs, runs, most, plots / "run-times.png")
    limits = (most // 100, most // 10, most)
    lines = [
        [name, *(f"{sum(c <= limit for c in found) / runs:.0%}" for limit in limits)]
        for name, found in costs.items()
    ]
    return markdown(["Solved within", *(f"{limit:,} checks" for limit in limits)], lines)


def _queens_as_tables(n: int) -> CSP:
    pairs = list(product(range(n), repeat=2))
    tables = (
        Table((x, y), [(a, b) for a, b in pairs if abs(a - b) not in (0, y - x)])
        for x, y in combinations(range(n), 2)
    )
    return CSP(dict.fromkeys(range(n), range(n)), tables)


def _cost(name: str, csp: CSP, rng: Random, most: int) -> int | None:
    """The checks that one run from a random start took, if it found a solution."""
    counted = Counted(csp, most)
    try:
        if name in _ON_ASSIGNMENTS:
            board = list(_ON_ASSIGNMENTS[name](counted.csp, rng).values())
        else:
            start = CSPLandscape(csp).random_state(rng)
            board = _ON_LANDSCAPE[name](_EndingAtGoals(counted.csp, start), rng)
            if attacking_pairs(board):
                return None
    except OutOfChecks:
        return None
    check_queens(board, len(csp.variables))
    return counted.checks


def _draw(costs: dict[str, list[int]], runs: int, most: int, path: Path) -> None:
    with two_panels(path) as panels:
        for panel, names in zip(panels, (list(_ON_ASSIGNMENTS), list(_ON_LANDSCAPE))):
            for name in names:
                shares = [solved / runs for solved in range(len(costs[name]) + 1)]
                panel.step([1, *costs[name], most], [*shares, shares[-1]], where="post", label=name)
            panel.set(xscale="log", xlim=(most / 300, most), ylim=(-0.02, 1.02))
            panel.set(xlabel="constraint checks", ylabel="share of runs solved")
        panels[0].set_title("on assignments")
        panels[1].set_title("on the landscape")
