"""Path search: a student's solution."""

import heapq
from collections import deque
from itertools import count

from instances.routes import Path, RouteProblem


def breadth_first_search(problem: RouteProblem, graph: bool = True) -> Path | None:
    fifo = deque([[problem.initial]])
    explored = set()
    while fifo:
        route = fifo.popleft()
        if graph and route[-1] in explored:
            continue
        if problem.is_goal(route[-1]):
            return route
        explored.add(route[-1])
        fifo.extend(route + [s] for s in problem.successors(route[-1]))
    return None


def depth_first_search(problem: RouteProblem, graph: bool = True) -> Path | None:
    stack = [(problem.initial, [problem.initial])]
    visited = set()
    while stack:
        here, trail = stack.pop()
        if graph and here in visited:
            continue
        visited.add(here)
        if problem.is_goal(here):
            return trail
        for s in reversed(list(problem.successors(here))):
            stack.append((s, trail + [s]))
    return None


def iterative_deepening_search(problem: RouteProblem, graph: bool = True) -> Path | None:
    def limited(path, limit):
        if problem.is_goal(path[-1]):
            return path
        if len(path) - 1 == limit:
            return "cutoff"
        outcome = None
        for s in problem.successors(path[-1]):
            if graph and s in path:
                continue
            result = limited(path + [s], limit)
            if result == "cutoff":
                outcome = "cutoff"
            elif result is not None:
                return result
        return outcome

    for depth in count(0):
        found = limited([problem.initial], depth)
        if found != "cutoff":
            return found


def uniform_cost_search(problem: RouteProblem, graph: bool = True) -> Path | None:
    return _best_first(problem, graph, lambda g, s: g)


def greedy_best_first_search(problem: RouteProblem, graph: bool = True) -> Path | None:
    return _best_first(problem, graph, lambda g, s: problem.heuristic(s))


def astar_search(problem: RouteProblem, graph: bool = True) -> Path | None:
    return _best_first(problem, graph, lambda g, s: g + problem.heuristic(s))


class _Node:
    def __init__(self, state, parent=None, g=0):
        self.state, self.parent, self.g = state, parent, g

    def path(self):
        return (self.parent.path() if self.parent else []) + [self.state]


def _best_first(problem, graph, f):
    tick = count()
    heap = [(f(0, problem.initial), next(tick), _Node(problem.initial))]
    closed = set()
    while heap:
        node = heapq.heappop(heap)[-1]
        if graph and node.state in closed:
            continue
        if problem.is_goal(node.state):
            return node.path()
        closed.add(node.state)
        for s in problem.successors(node.state):
            g = node.g + problem.cost(node.state, s)
            heapq.heappush(heap, (f(g, s), next(tick), _Node(s, node, g)))
    return None
