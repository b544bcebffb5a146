"""Searches for a path. The goal is tested when a node is expanded, not when it is made.

With `graph` true no state is expanded twice; with it false this is tree search.
"""

from collections.abc import Callable
from heapq import heappop, heappush
from itertools import count

from instances.routes import Path, RouteProblem


def breadth_first_search(problem: RouteProblem, graph: bool = True) -> Path | None:
    """Expand the shallowest node."""
    return _best_first(problem, graph, lambda path, cost: len(path))


def depth_first_search(problem: RouteProblem, graph: bool = True) -> Path | None:
    """Expand the deepest node."""
    return _best_first(problem, graph, lambda path, cost: -len(path))


def uniform_cost_search(problem: RouteProblem, graph: bool = True) -> Path | None:
    """Expand the node with the least path cost g."""
    return _best_first(problem, graph, lambda path, cost: cost)


def greedy_best_first_search(problem: RouteProblem, graph: bool = True) -> Path | None:
    """Expand the node with the least estimate h."""
    return _best_first(problem, graph, lambda path, cost: problem.heuristic(path[-1]))


def astar_search(problem: RouteProblem, graph: bool = True) -> Path | None:
    """Expand the node with the least g + h."""
    return _best_first(problem, graph, lambda path, cost: cost + problem.heuristic(path[-1]))


def _best_first(
    problem: RouteProblem, graph: bool, f: Callable[[Path, float], float]
) -> Path | None:
    age = count()  # ties go to the node that was made first
    frontier = [(0.0, next(age), [problem.initial], 0.0)]
    explored = set()
    while frontier:
        _, _, path, cost = heappop(frontier)
        state = path[-1]
        if graph and state in explored:
            continue
        if problem.is_goal(state):
            return path
        explored.add(state)
        for successor in problem.successors(state):
            longer, total = [*path, successor], cost + problem.cost(state, successor)
            heappush(frontier, (f(longer, total), next(age), longer, total))
    return None


def iterative_deepening_search(problem: RouteProblem, graph: bool = True) -> Path | None:
    """Depth-first to depth 0, 1, 2, … Here `graph` only keeps a path from crossing itself."""
    limit, cut_off = 0, True
    while cut_off:
        cut_off = False
        stack = [[problem.initial]]
        while stack:
            path = stack.pop()
            if problem.is_goal(path[-1]):
                return path
            if len(path) > limit:
                cut_off = True
                continue
            for successor in reversed(problem.successors(path[-1])):
                if not (graph and successor in path):
                    stack.append([*path, successor])
        limit += 1
    return None
