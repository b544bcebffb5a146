"""How the deterministic searches must run, written apart from the reference and in another way."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count, product
from typing import Any

from instances import CSP, Assignment, Constraint, Variable
from instances.landscapes import Problem, State
from instances.routes import RouteProblem

from .definitions import violated

_Node = tuple[State, ...]  # a path
_Blame = Callable[[list[Constraint]], Sequence[Constraint] | None]


def backjumping_visits(csp: CSP, blame: _Blame) -> list[Assignment]:
    """The assignment at each variable entered. `blame` picks among the violated constraints.

    If it gives None, everything assigned is to blame, which is chronological backtracking.
    """
    visits = []

    def conflict_set(assignment: Assignment) -> set[Variable] | None:
        if len(assignment) == len(csp.variables):
            return None
        visits.append(assignment)
        var, blamed = csp.variables[len(assignment)], set[Variable]()
        for value in csp.domains[var]:
            if broken := violated(csp, assignment | {var: value}):
                chosen = blame(broken)
                blamed.update(
                    assignment if chosen is None else (x for c in chosen for x in c.scope)
                )
                continue
            below = conflict_set(assignment | {var: value})
            if below is None or var not in below:
                return below
            blamed |= below
        return blamed - {var}

    conflict_set({})
    return visits


def expansions(
    problem: RouteProblem,
    graph: bool,
    f: Callable[[_Node], float],
    children: Callable[[_Node, list[_Node]], list[State]],
) -> Iterator[list[_Node]]:
    """Each order in which a best-first search may expand nodes. The first breaks ties by age."""

    def continuing(done: list[_Node], frontier: list[_Node]) -> Iterator[list[_Node]]:
        if graph:
            frontier = [node for node in frontier if all(node[-1] != old[-1] for old in done)]
        if not frontier or (done and problem.is_goal(done[-1][-1])):
            yield done
            return
        for node in (node for node in frontier if f(node) == min(map(f, frontier))):
            rest = [other for other in frontier if other != node]
            new = [(*node, state) for state in children(node, rest)]
            yield from continuing([*done, node], rest + new)

    return continuing([], [(problem.initial,)])


def deepening_expansions(problem: RouteProblem, graph: bool) -> Iterator[list[_Node]]:
    """The same for iterative deepening, on a problem that has a solution."""
    rounds = []
    for limit in count():

        def children(node: _Node, frontier: list[_Node], limit: int = limit) -> list[State]:
            allowed = problem.successors(node[-1]) if len(node) <= limit else ()
            return [state for state in allowed if not (graph and state in node)]

        rounds.append(list(expansions(problem, False, lambda node: -len(node), children)))
        if problem.is_goal(rounds[-1][0][-1][-1]):
            break
    return ([node for nodes in choice for node in nodes] for choice in product(*rounds))


def uphill(problem: Problem, state: State) -> list[State]:
    """The successors that are better."""
    return [s for s in problem.successors(state) if problem.value(s) > problem.value(state)]


def highest(problem: Problem, states: Sequence[State]) -> list[State]:
    """The states than which none is better."""
    return [s for s in states if all(problem.value(s) >= problem.value(t) for t in states)]


def peak_above(problem: Problem, state: State) -> State:
    """Where steepest ascent ends."""
    best = highest(problem, uphill(problem, state))
    return peak_above(problem, best[0]) if best else state


def tabu_run(problem: Problem, iterations: int, size: int, form: str) -> list[tuple[State, Any]]:
    """The state and the tabu list at the start, and after each move."""
    recorded = [problem.initial] if form == "usual" else []
    run = [(problem.initial, recorded[len(recorded) - size :] if size else [])]
    for _ in range(iterations):
        state, tabu = run[-1]
        successors = problem.successors(state)
        first = successors[:1] if form == "printed" else ()
        if not (best := highest(problem, [*first, *(s for s in successors if s not in tabu)])):
            break
        if form == "usual" or best[0] not in uphill(problem, state):
            recorded.append(best[0])
        run.append((best[0], recorded[-size:] if size else []))
    return run


def beams(
    problem: Problem, start: Sequence[State], k: int, steps: int, form: str
) -> list[list[State]]:
    """The beam at the start and after each step, best first. No two states may tie."""
    run = [sorted(start, key=lambda s: -problem.value(s))]
    while len(run) <= steps and not any(map(problem.is_goal, run[-1])):
        pool = {s for state in run[-1] for s in problem.successors(state)}
        if not pool:
            break
        pool |= set(run[-1] if form == "with_current" else ())
        rank = {s: sum(problem.value(t) > problem.value(s) for t in pool) for s in pool}
        run.append(sorted((s for s in pool if rank[s] < k), key=rank.__getitem__))
    return run
