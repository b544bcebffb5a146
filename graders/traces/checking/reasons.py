"""Why a typed row is wrong, told from what stood before it."""

from collections.abc import Mapping
from typing import Any

from instances import CSP
from instances.text import shortened

from ..model import START, Chain, Step, Trace, Values, text
from ..narration.search import DEAD_END
from ..setup import Setup
from .cells import Vocabulary
from .forms import state_in
from .rows import Layout, Row

Scene = Mapping[str, Any]
_CLIMBS = ("hill_climbing", "simple_hill_climbing")
_CASES = (
    "The cases of a split share out what is left of one variable's domain, each value once, and "
    "each case is finished before the next."
)


class Objections:
    """`scene` is kept up to date by the comparison."""

    def __init__(self, trace: Trace, words: Vocabulary, scene: Scene) -> None:
        self._trace, self._setup, self._words, self._scene = trace, trace.setup, words, scene

    def to_step(self, row: Row, layout: Layout, right: Step | None = None) -> str:
        """Why the row's choice is not the run's."""
        if not layout.parse:
            return "The algorithm does otherwise."
        setup, words, scene = self._setup, self._words, self._scene
        key = next(key for key in layout.keys if key in row.cells)
        cell = row.cells[key]
        if key == "state":
            if (state := state_in(setup, words, cell)) is None:
                return f"{shortened(cell)} is not a state of this problem."
            if right and state == right.cells["state"]:
                return f"{shortened(row.cells.get('move'))} is not the move that leads to {cell}."
            return _move(setup, scene, state)
        is_arc, found = key == "arc" or (key == "action" and "→" in cell), []
        for place, word in enumerate(words.words(cell)):
            names = words.values if place and not is_arc else words.variables
            if word not in names:
                kind = "value" if names is words.values else "variable"
                return f"{shortened(word)} is not a {kind} of this problem."
            found.append(names[word])
        if key == "case":
            return _CASES
        if len(found) != 2:
            return f"{shortened(cell)} is not a step."
        if key == "move":
            return _move(setup, scene, tuple((scene["assignment"] | {found[0]: found[1]}).values()))
        reason = _repair if setup.algorithm == "min_conflicts" else _arc if is_arc else _assignment
        reason = (_tree_arc if is_arc else _tree_value) if key == "action" else reason
        return reason(setup, scene, *found)

    def past_the_end(self, row: Row, layout: Layout) -> str:
        """Why there is no such step at all."""
        algorithm, alive = self._setup.algorithm, all(self._scene.get("domains", {}).values())
        if algorithm == "forward_check" and alive:
            return self.to_step(row, layout)
        why = f" {self.to_step(row, layout)}" if algorithm in _CLIMBS else ""
        return f"The run has ended before this step ({self._trace.outcome.words}).{why}"

    def to_remark(self, row: Row, layout: Layout) -> str:
        """What is wrong, if anything, with a row that is neither a step nor a row of the run."""
        setup, words, cell = self._setup, self._words, row.cells.get(layout.keys[0], START)
        if not layout.parse:
            return "The run has no such row here."
        if "state" in row.cells:
            start, typed = text(self._trace.steps[0].cells["state"]), row.cells["state"]
            return f"The search starts once, at {start}, and not at {shortened(typed)}."
        if cell == DEAD_END:
            stuck = self._scene.get("mark") == "failed" or setup.algorithm == "forward_check"
            return "" if stuck else "This is no dead end: there is still a value to try."
        if cell == START or any(words.agrees(cell, {x: a}) for x, a in setup.assign.items()):
            return ""
        if layout.keys == ("action",):
            return _disorder(setup, list(map(words.variables.get, words.words(cell))))
        return f"{shortened(cell)} is not one of the assignments of this run."


def _disorder(setup: Setup, order: list[Any]) -> str:
    """What keeps a list of variables from being a tree's, with parents first."""
    for place, x in enumerate(order):
        earlier = (
            sum(y in order[:place] for y in setup.problem.neighbors(x)) if x is not None else 0
        )
        if earlier > 1:
            return f"{x} comes after two of its neighbours, but only its parent may come before it."
        if earlier and x == setup.root:
            return f"The root is {x}, so it comes first."
    return ""


def _arc(setup: Setup, scene: Scene, x: Any, y: Any) -> str:
    """For AC-3 and its kin."""
    if y not in setup.problem.neighbors(x):
        return f"{x} and {y} share no constraint, so {x} → {y} is not an arc."
    if "queue" not in scene:
        return "A sweep takes the arcs in the order of the constraints."
    if (x, y) in scene.get("may", scene["queue"]):
        return f"{x} → {y} is queued, but the oldest arc is taken first."
    turned = " Its reverse is: the tail is the variable that loses values."
    return f"{x} → {y} is not in the queue.{turned * ((y, x) in scene['queue'][:1])}"


def _assignment(setup: Setup, scene: Scene, x: Any, a: Any) -> str:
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


def _tree_arc(setup: Setup, scene: Scene, x: Any, y: Any) -> str:
    """For the backward pass."""
    parents = scene.get("parents", {})
    if parents.get(x) == y:
        return f"{y} is the parent of {x}, and an arc goes from parent to child."
    if parents.get(y) != x:
        return f"{x} → {y} is not an edge of this tree."
    return f"Each arc is revised once, leaves first: {x} → {y} comes after every arc below {y}."


def _tree_value(setup: Setup, scene: Scene, x: Any, a: Any) -> str:
    """For the forward pass."""
    parent, assigned = scene.get("parents", {}).get(x), scene.get("assignment", {})
    if a not in scene["domains"][x]:
        return f"{a} is not in the domain of {x}, which is {text(Values(scene['domains'][x]))}."
    if parent is not None and parent not in assigned:
        return f"{x} is assigned after its parent, {parent}."
    if parent is not None and not setup.problem.allows(parent, assigned[parent], x, a):
        return f"{x}={a} does not go with {parent}={assigned[parent]}."
    return "After the whole backward pass, each variable takes its first value that fits, once."


def _repair(setup: Setup, scene: Scene, x: Any, a: Any) -> str:
    """For min-conflicts."""
    csp, current = setup.problem, scene["assignment"]
    if a not in csp.domains[x]:
        return f"{a} is not a value of {x}."
    if csp.consistent(x, current[x], current):
        return f"{x} is in no conflict, so it cannot be chosen."
    best = min(csp.domains[x], key=lambda b: csp.conflicts(x, b, current))
    counts = [csp.conflicts(x, b, current) for b in (a, best)]
    return f"The conflicts of {x}={a} are {counts[0]}, and those of {x}={best} only {counts[1]}."


def _move(setup: Setup, scene: Scene, state: Any) -> str:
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
