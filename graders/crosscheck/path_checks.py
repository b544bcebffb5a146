"""The path searches, against networkx."""

from functools import partial
from itertools import pairwise
from math import isclose
from random import Random

from graders.oracles import routes
from instances.routes import RouteProblem
from reference import path_search

from .trials import Check, Trial, expect, expect_equal, only_if

_PROMISES = {
    "breadth_first_search": "fewest steps",
    "depth_first_search": "any path",
    "iterative_deepening_search": "fewest steps",
    "uniform_cost_search": "least cost",
    "greedy_best_first_search": "any path",
    "astar_search": "least cost",
}


def _has_cycle(problem: RouteProblem) -> bool:
    left = set(problem.costs)
    while dead_ends := {state for state in left if left.isdisjoint(problem.costs[state])}:
        left -= dead_ends
    return bool(left)


def _path(name: str, graph: bool, trial: Trial, rng: Random) -> None:
    problem: RouteProblem = trial.problem
    promise, least = _PROMISES[name], routes.least_cost(problem)
    if not graph and _has_cycle(problem):  # tree search may go round for ever
        only_if(least is not None and promise != "any path")
    path = getattr(path_search, name)(problem, graph)
    if path is None or least is None:
        expect(path is least, f"it returns {path}, but the least cost of a path is {least}")
        return
    steps = list(pairwise(path))
    expect(
        path[0] == problem.initial
        and path[-1] in problem.goals
        and all(after in problem.costs[state] for state, after in steps),
        f"{path} does not lead from the start to a goal",
    )
    if promise == "fewest steps":
        expect_equal(len(steps), routes.fewest_steps(problem), f"the number of steps of {path}")
    if promise == "least cost":
        cost = sum(problem.costs[state][after] for state, after in steps)
        expect(isclose(cost, least), f"{path} costs {cost}, but {least} is possible")


CHECKS = {
    f"{name}:{'graph' if graph else 'tree'}": Check(partial(_path, name, graph), RouteProblem)
    for name in _PROMISES
    for graph in (True, False)
}
