"""Shortest paths by networkx. None means that there is no path."""

from instances.routes import RouteProblem


def least_cost(problem: RouteProblem) -> float | None:
    """The cost of the cheapest path to a goal."""
    return _distance(problem, "cost")


def fewest_steps(problem: RouteProblem) -> int | None:
    """The number of steps on the shortest path to a goal."""
    steps = _distance(problem, "step")
    return None if steps is None else int(steps)


def _distance(problem: RouteProblem, weight: str) -> float | None:
    import networkx

    graph: networkx.DiGraph[object] = networkx.DiGraph()
    graph.add_node(problem.initial)
    for state, steps in problem.costs.items():
        for successor, cost in steps.items():
            graph.add_edge(state, successor, cost=cost, step=1)
    distances = networkx.single_source_dijkstra_path_length(graph, problem.initial, weight=weight)
    return min((distances[goal] for goal in problem.goals if goal in distances), default=None)
