"""Why a typed choice is wrong. Each is given what stood before the step, and the words typed."""

from collections.abc import Mapping
from typing import Any

from instances import CSP

from ..model import Chain, Values, text
from ..setup import Setup

Scene = Mapping[str, Any]  # the views so far, with the latest queue and tabu list


def arc(setup: Setup, scene: Scene, x: Any, y: Any) -> str:
    """For AC-3 and its kin."""
    if y not in setup.problem.neighbors(x):
        return f"{x} and {y} share no constraint, so {x} → {y} is not an arc."
    if "queue" not in scene:
        return "A sweep takes the arcs in the order of the constraints."
    if (x, y) in scene.get("may", scene["queue"]):
        return f"{x} → {y} is queued, but the oldest arc is taken first."
    turned = " Its reverse is: the tail is the variable that loses values."
    return f"{x} → {y} is not in the queue.{turned * ((y, x) in scene['queue'][:1])}"


def assignment(setup: Setup, scene: Scene, x: Any, a: Any) -> str:
    """For forward checking and backtracking."""
    assigned, last = scene.get("assignment", {}), scene.get("focus", [None])[0]
    if a not in setup.problem.domains[x]:
        return f"{a} is not a value of {x}."
    if scene.get("mark") == "failed" and x not in assigned:
        return f"{last}={assigned[last]} has failed, so the search cannot go deeper from it."
    if x not in assigned and a not in scene["domains"][x]:
        return f"{x} has lost {a} by now: its domain is {text(Values(scene['domains'][x]))}."
    if setup.algorithm == "forward_check":
        return f"{x} has a value already." if x in assigned else "--assign gives another order."
    variables = f"as {setup.select} chooses" if setup.select else "in declaration order"
    values = f"as {setup.values} orders" if setup.values else "in domain order"
    return (
        f"The search takes the variables {variables} and the values {values}, and leaves a "
        "variable only when each of its values has failed."
    )


def tree_arc(setup: Setup, scene: Scene, x: Any, y: Any) -> str:
    """For the backward pass."""
    parents = scene.get("parents", {})
    if parents.get(x) == y:
        return f"{y} is the parent of {x}, and an arc goes from parent to child."
    if parents.get(y) != x:
        return f"{x} → {y} is not an edge of this tree."
    return f"Each arc is revised once, leaves first: {x} → {y} comes after every arc below {y}."


def tree_value(setup: Setup, scene: Scene, x: Any, a: Any) -> str:
    """For the forward pass."""
    parent, assigned = scene.get("parents", {}).get(x), scene.get("assignment", {})
    if a not in scene["domains"][x]:
        return f"{a} is not in the domain of {x}, which is {text(Values(scene['domains'][x]))}."
    if parent is not None and parent not in assigned:
        return f"{x} is assigned after its parent, {parent}."
    if parent is not None and not setup.problem.allows(parent, assigned[parent], x, a):
        return f"{x}={a} does not go with {parent}={assigned[parent]}."
    return "After the whole backward pass, each variable takes its first value that fits, once."


def case(setup: Setup, scene: Scene, x: Any, *values: Any) -> str:
    """For domain splitting."""
    return (
        "The cases of a split share out what is left of one variable's domain, each value once, "
        "and each case is finished before the next."
    )


def repair(setup: Setup, scene: Scene, x: Any, a: Any) -> str:
    """For min-conflicts."""
    csp, current = setup.problem, scene["assignment"]
    if a not in csp.domains[x]:
        return f"{a} is not a value of {x}."
    if csp.consistent(x, current[x], current):
        return f"{x} is in no conflict, so it cannot be chosen."
    best = min(csp.domains[x], key=lambda b: csp.conflicts(x, b, current))
    counts = [csp.conflicts(x, b, current) for b in (a, best)]
    return f"The conflicts of {x}={a} are {counts[0]}, and those of {x}={best} only {counts[1]}."


def move(setup: Setup, scene: Scene, state: Any) -> str:
    """For the searches on a landscape."""
    problem, old = setup.landscape, scene["state"]
    successors = problem.successors(old)
    if state not in successors:
        one = " A move changes one variable." * isinstance(setup.problem, CSP)
        return f"{text(state)} is not a successor of {text(old)}.{one}"
    value, name = problem.value(state), text(state)
    if setup.algorithm == "tabu_search":
        if state in scene["tabu"]:
            return f"{name} is on the tabu list, which is {text(scene['tabu'])}."
        printed = setup.conventions["tabu"] == "printed"
        successors = [s for i, s in enumerate(successors) if s not in scene["tabu"] or printed > i]
    elif value <= problem.value(old):
        return (
            f"{text(Chain((old, state)))} is not uphill: {text(scene['value'])} to {text(value)}."
        )
    best = max(successors, key=problem.value)
    if problem.value(best) > value and setup.algorithm in ("hill_climbing", "tabu_search"):
        return (
            f"{name} has the value {text(value)}, but {text(best)} has {text(problem.value(best))}."
        )
    return f"{name} would do, but the first such successor is taken."
