"""A typed trace held against one run, row by row."""

import re
from typing import Any, NamedTuple

from instances import CSP
from instances.text import shortened

from ..model import START, Step, Trace, Values, as_sets, text
from ..narration.search import DEAD_END
from . import reasons
from .cells import Vocabulary, spelling
from .forms import state_in
from .reading import RESULT
from .rows import Layout, Row, Typed

_REASONS: dict[str, Any] = {
    "arc": reasons.arc,
    "assign": reasons.assignment,
    "case": reasons.case,
}


class Fault(NamedTuple):
    """The first thing that is wrong. A trace that stops early is wrong at the step it lacks."""

    step: int
    reason: str
    expected: str = ""
    line: int = 0
    incomplete: bool = False
    rank: int = 0  # within a step: a wrong cell is further on than a wrong choice


class Comparison:
    """The rows that a person may leave out are passed over."""

    def __init__(self, trace: Trace, typed: Typed, layout: Layout, words: Vocabulary) -> None:
        self._trace, self._typed, self._layout, self._words = trace, typed, layout, words
        self._scene: dict[str, Any] = {}
        self._at = self._count = 0

    def fault(self) -> Fault | None:
        """None if the typed trace is that run."""
        steps = self._trace.steps
        for row in self._typed.rows:
            ahead = self._at
            while (
                ahead < len(steps) and not self._is(row, steps[ahead]) and _may_lack(steps[ahead])
            ):
                ahead += 1
            if ahead < len(steps) and self._is(row, steps[ahead]):
                self._advance(ahead)
                fault = self._wrong_cell(row, steps[ahead])
                self._advance(ahead + 1)
            else:
                fault = self._wrong_choice(row, ahead) if row.numbered else self._stray(row)
            if fault:
                return fault._replace(line=fault.line or row.line)
            self._count += row.numbered
            self._scene |= {"row": row}
        if missing := next((step for step in steps[self._at :] if not _may_lack(step)), None):
            reason = "The trace is right so far, but the algorithm goes on."
            return Fault(self._count + 1, reason, _said(missing), incomplete=True, rank=3)
        self._advance(len(steps))
        return self._wrong_result()

    def _advance(self, to: int) -> None:
        for step in self._trace.steps[self._at : to]:
            self._scene |= step.view | {
                c: step.cells[c] for c in ("queue", "tabu") if c in step.cells
            }
        self._at = to

    def _is(self, row: Row, step: Step) -> bool:
        keys = [key for key in self._layout.keys if key in row.cells]
        return row.numbered == step.numbered and all(
            self._words.agrees(row.cells[key], step.cells.get(key)) for key in keys
        )

    def _implied(self, step: Step) -> dict[str, Any]:
        """What a person may state about a step, though the trace has no column for it."""
        view, implied = step.view, {"current": self._scene.get("state")}
        if "domains" in view:
            alive = all(view["domains"].values())
            implied["verdict"] = "ok" if alive else "wipe-out"
            if alive or "mark" not in view:
                implied["domains"] = as_sets(view["domains"])
        if "value" in view:
            value = step.cells.get("value", view["value"])
            implied["violated"] = -value if isinstance(self._trace.setup.problem, CSP) else value
            implied["verdict"] = "accepted"
        return implied | {"path": view.get("assignment"), "removed": self._lost(view)}

    def _lost(self, view: dict[str, Any]) -> Any:
        before, fixed = self._scene.get("domains"), view.get("assignment", ())
        if "arc" in view or "mark" in view or not before or "domains" not in view:
            return None
        after = {x: values for x, values in view["domains"].items() if x not in fixed}
        gone = {x: [a for a in before[x] if a not in after[x]] for x in after}
        return as_sets({x: values for x, values in gone.items() if values})

    def _wrong_cell(self, row: Row, step: Step) -> Fault | None:
        typed_form = self._layout.parse is not None
        known = self._implied(step) | step.cells if typed_form else step.cells
        if typed_form and step.view.get("mark") == "failed":  # what a failure leaves is open
            known.pop("removed")
        for column, cell in row.cells.items():
            right: Any = known.get(column)
            if column in self._layout.keys or (right is None and typed_form):
                continue
            options = [right, *([step.also[column]] if column in step.also else [])]
            if not any(self._agrees(column, cell, option, step) for option in options):
                given = shortened(cell.strip(" ,;:()")) or "nothing"
                if column == "domains":
                    given, right = self._wrong_domain(cell, right) or (given, right)
                reason = f"For {column} it has {given}, and not {text(right) or 'nothing'}."
                reason += f" {step.note}" * (column not in ("queue", "tabu"))
                number = (
                    self._count + 1
                    if row.numbered or step.view.get("dead") is None
                    else self._count
                )
                return Fault(max(number, 1), reason.strip(), _said(step), rank=2 * row.numbered)
        return None

    def _wrong_domain(self, cell: str, right: dict[Any, Any]) -> tuple[str, Any] | None:
        for key, values, _ in self._words.bindings(cell):
            x = self._words.variables.get(key.text)
            if x in right and sorted(values) != sorted(map(spelling, right[x])):
                return text({x: Values(values)}), {x: right[x]}
        return None

    def _agrees(self, column: str, cell: str, right: Any, step: Step) -> bool:
        words = self._words
        if column == "verdict" and self._layout.parse and words.polarity(cell) is not None:
            solution = re.search(r"(?i)(?<!no )solution", cell) and "mark" in step.view
            return words.polarity(cell) == words.polarity(right) and not (
                solution and right != "solution"
            )
        if isinstance(right, Values) and "arc" in step.view:  # "red from SA", or "SA: {blue}"
            tail = spelling(step.view["arc"][0])
            named = [t for t in words.tokens(cell) if t.text == tail]
            if named and (tail not in words.values or "from" in cell):
                cell = cell[: named[-1].start] + cell[named[-1].end :]
        return words.agrees(cell, right, partly=column == "domains")

    def _wrong_choice(self, row: Row, ahead: int) -> Fault:
        steps, step = self._trace.steps, self._count + 1
        while (
            self._at < ahead and not steps[self._at].numbered and "dead" not in steps[self._at].view
        ):
            self._advance(self._at + 1)
        reason = self._objection(row) if self._layout.parse else "The algorithm does otherwise."
        if ahead == len(steps):
            ended = f"The run has ended before this step, with {self._trace.outcome.words}."
            return Fault(
                step, f"{ended} {reason * self._tells(row)}".strip(), "nothing more", rank=1
            )
        before = self._scene.get("row")
        if "deeper" in reason and steps[self._at - 1].optional and "verdict" not in before.cells:  # type: ignore[union-attr]
            blamed = f"{steps[self._at - 1].note} The search cannot go deeper from it."
            return Fault(step - 1, blamed, _said(steps[ahead]), before.line, rank=3)  # type: ignore[union-attr]
        return Fault(step, reason, _said(steps[ahead]), rank=1)

    def _tells(self, row: Row) -> bool:
        """Whether an objection also explains a step past the end."""
        algorithm = self._trace.setup.algorithm
        alive = all(self._scene.get("domains", {}).values())
        return "climbing" in algorithm or (algorithm == "forward_check" and alive)

    def _objection(self, row: Row) -> str:
        setup, words = self._trace.setup, self._words
        key = next(key for key in self._layout.keys if key in row.cells)
        cell = row.cells[key]
        if key == "state":
            state = state_in(setup, words, cell)
            if state is None:
                return f"{shortened(cell)} is not a state of this problem."
            if "move" in row.cells and words.agrees(cell, self._next().cells.get("state")):
                return f"{shortened(row.cells['move'])} is not the move that leads to {cell}."
            return reasons.move(setup, self._scene, state)
        is_arc = key == "arc" or (key == "action" and "→" in cell)
        found = []
        for i, word in enumerate(words.words(cell)):
            names, kind = (
                (words.values, "value") if i and not is_arc else (words.variables, "variable")
            )
            if word not in names:
                return f"{shortened(word)} is not a {kind} of this problem."
            found.append(names[word])
        if len(found) != 2 and key != "case":
            return f"{shortened(cell)} is not a step."
        if key == "move":
            assignment = self._scene["assignment"] | dict([found])
            return reasons.move(setup, self._scene, tuple(assignment.values()))
        reason = _REASONS.get(key) or (reasons.tree_arc if is_arc else reasons.tree_value)
        reason = reasons.repair if setup.algorithm == "min_conflicts" else reason
        return str(reason(setup, self._scene, *found)) if found else "It names no variable."

    def _next(self) -> Step:
        return self._trace.steps[min(self._at, len(self._trace.steps) - 1)]

    def _stray(self, row: Row) -> Fault | None:
        """A row that is no step, and is not in the run."""
        setup, words = self._trace.setup, self._words
        key = next(iter(self._layout.keys))
        cell, reason = row.cells.get(key, ""), ""
        if not self._layout.parse:
            reason = "The run has no such row here."
        elif "state" in row.cells:
            start = text(self._trace.steps[0].cells["state"])
            reason = (
                f"The search starts once, at {start}, and not at {shortened(row.cells['state'])}."
            )
        elif cell == DEAD_END:
            if self._scene.get("mark") != "failed" and all(self._scene.get("domains", {}).values()):
                reason = "This is no dead end: there is still a value to try."
        elif key == "action" and cell != START:
            reason = _disorder(setup, [words.variables[name] for name in words.words(cell)])
        elif cell != START and not any(words.agrees(cell, {x: a}) for x, a in setup.assign.items()):
            reason = f"{shortened(cell)} is not one of the assignments of this run."
        return Fault(self._count + 1, reason, _said(self._next())) if reason else None

    def _wrong_result(self) -> Fault | None:
        if not self._typed.result:
            return None
        line, content = self._typed.result
        said, outcome, words = (
            re.sub(RESULT, "", str(content)).strip(" :"),
            self._trace.outcome,
            self._words,
        )
        if spelling(said) == spelling(str(outcome)):
            return None
        data = said.removeprefix(outcome.words) if said.startswith(outcome.words) else said
        polarity = None if data != said else words.polarity(said)
        right = polarity in (None, words.polarity(outcome.words) is not False)
        facts = [token for token in words.tokens(data) if token.kind in ("name", "number")]
        if facts:
            data, expected = data[facts[0].start :], outcome.data
            if "domains" in self._scene and any(is_set for _, _, is_set in words.bindings(data)):
                expected = as_sets(self._scene["domains"])
            if not words.bindings(data):
                data = data[: facts[-1].end - facts[0].start]
            sets = isinstance(expected, dict) and all(
                isinstance(v, Values) for v in expected.values()
            )
            right &= words.agrees(data, expected, partly=sets)
        if right:
            return None
        reason = f"The steps are right, but the result is not {shortened(said)}."
        return Fault(self._count + 1, reason, f"Result: {outcome}", line, rank=4)


def _may_lack(step: Step) -> bool:
    return step.optional or not step.numbered


def _said(step: Step) -> str:
    """A step on one line, each cell after its column."""
    cells = ((column, text(cell)) for column, cell in step.cells.items())
    return "; ".join(f"{column} {cell}" for column, cell in cells if cell)


def _disorder(setup: Any, order: list[Any]) -> str:
    """What keeps a list of variables from being a tree's, with parents first."""
    if setup.root not in (None, order[0]) and setup.algorithm != "tree_solve":
        return f"The root is {setup.root}."
    for i, x in enumerate(order):
        if sum(y in order[:i] for y in setup.problem.neighbors(x)) > 1:
            return f"{x} comes after two of its neighbours, but only its parent may come before it."
    return ""
