"""A typed trace held against one run, row by row."""

import re
from typing import Any, NamedTuple

from instances import CSP
from instances.text import shortened

from ..model import More, Step, Trace, Values, as_sets, text
from ..narration.arcs import lost
from .cells import Vocabulary, spelling
from .reading import RESULT
from .reasons import Objections
from .rows import UNLABELLED, Layout, Row, Typed

# How far into a step a fault lies. Of several runs, the one that is followed furthest is meant.
_BEFORE, _CHOICE, _CELL, _AFTER = range(4)


class Fault(NamedTuple):
    """The first thing that is wrong. A trace that stops early is wrong at the step it lacks."""

    step: int
    reason: str
    expected: str = ""
    line: int = 0
    incomplete: bool = False
    depth: int = _BEFORE


class Comparison:
    """The rows that a person may leave out are passed over."""

    def __init__(self, trace: Trace, typed: Typed, layout: Layout, words: Vocabulary) -> None:
        self._trace, self._typed, self._layout, self._words = trace, typed, layout, words
        self._scene: dict[str, Any] = {}  # the views so far, with the latest queue and tabu list
        self._objections = Objections(trace, words, self._scene)
        self._passed, self._number, self._previous = 0, 1, Row({})

    def fault(self) -> Fault | None:
        """None if the typed trace is that run."""
        steps = self._trace.steps
        for row in self._typed.rows:
            ahead = range(self._passed, len(steps))
            at = next((i for i in ahead if self._is(row, steps[i]) or _needed(steps[i])), None)
            if at is not None and self._is(row, steps[at]):
                self._pass(at)
                fault = self._wrong_cell(row, steps[at])
                self._pass(at + 1)
            elif row.numbered:
                fault = self._wrong_choice(row, None if at is None else steps[at])
            else:
                reason = self._objections.to_remark(row, self._layout)
                fault = (
                    Fault(self._number, reason, _said(steps[at]) if at else "") if reason else None
                )
            if fault:
                return fault._replace(line=fault.line or row.line)
            self._number, self._previous = self._number + row.numbered, row
        if missing := next(filter(_needed, steps[self._passed :]), None):
            reason = "The trace is right so far, but the algorithm goes on."
            return Fault(self._number, reason, _said(missing), incomplete=True, depth=_AFTER)
        self._pass(len(steps))
        return self._wrong_result()

    def _pass(self, until: int) -> None:
        for step in self._trace.steps[self._passed : until]:
            lists = {name: step.cells[name] for name in ("queue", "tabu") if name in step.cells}
            self._scene.update(step.view | lists)
        self._passed = until

    def _is(self, row: Row, step: Step) -> bool:
        keys = (key for key in self._layout.keys if key in row.cells)
        return row.numbered == step.numbered and all(
            self._words.agrees(row.cells[key], step.cells.get(key)) for key in keys
        )

    def _wrong_choice(self, row: Row, right: Step | None) -> Fault:
        steps, latest = self._trace.steps, self._passed - 1
        while self._passed < len(steps) and not steps[self._passed].numbered:
            if "dead" in steps[self._passed].view:
                break
            self._pass(self._passed + 1)
        if right is None:
            return Fault(
                self._number,
                self._objections.past_the_end(row, self._layout),
                "nothing more",
                depth=_CHOICE,
            )
        if steps[latest].optional and "verdict" not in self._previous.cells:
            named = self._words.words(row.cells["assign"])
            if named[0] not in map(spelling, self._scene["assignment"]):  # so it was taken to hold
                reason = f"{steps[latest].note} The search cannot go deeper from it."
                return Fault(
                    self._number - 1, reason, _said(right), self._previous.line, depth=_AFTER
                )
        reason = self._objections.to_step(row, self._layout, right)
        return Fault(self._number, reason, _said(right), depth=_CHOICE)

    def _facts(self, step: Step) -> dict[str, Any]:
        """The cells, and what else a person may state about a step."""
        view, before = step.view, self._scene.get("domains")
        facts = {"current": self._scene.get("state"), "path": view.get("assignment")}
        if "value" in view:
            value, is_csp = (
                step.cells.get("value", view["value"]),
                isinstance(self._trace.setup.problem, CSP),
            )
            facts |= {"violated": -value if is_csp else value, "verdict": "accepted"}
        if domains := view.get("domains"):
            facts["verdict"] = "ok" if all(domains.values()) else "wipe-out"
            facts["domains"] = as_sets(domains)
            if before and "arc" not in view and "mark" not in view:
                fixed = view.get("assignment", ())
                facts["removed"] = lost(before, {x: domains[x] for x in domains if x not in fixed})
        waiting, queue = self._scene.get("queue"), step.cells.get("queue")
        if step.numbered and waiting and queue is not None:
            is_whole = not any(isinstance(arc, More) for arc in (*waiting, *queue))
            facts["added"] = queue[len(waiting) - 1 :] if is_whole else None
        facts |= step.cells
        is_open = ("domains", "removed") if view.get("mark") == "failed" else ()
        return {
            name: fact for name, fact in facts.items() if fact is not None and name not in is_open
        }

    def _wrong_cell(self, row: Row, step: Step) -> Fault | None:
        facts: dict[str, Any]
        facts = self._facts(step) if self._layout.parse else dict.fromkeys(row.cells) | step.cells
        for column, cell in row.cells.items():
            if column == UNLABELLED:
                stays = "domain" in facts and self._agrees("domain", cell, facts["domain"], step)
                column = "domain" if stays else "removed"
            if column in self._layout.keys or column not in facts:
                continue
            right = facts[column]
            options = [right, step.also[column]] if column in step.also else [right]
            if any(self._agrees(column, cell, option, step) for option in options):
                continue
            given = shortened(cell.strip(" ,;:()"), 200) or "nothing"
            for key, values, _ in self._words.bindings(cell)[::-1] if column == "domains" else ():
                x = self._words.variables.get(key.text)
                if x in facts[column] and sorted(values) != sorted(map(spelling, facts[column][x])):
                    given, right = text({x: Values(values)}), {x: facts[column][x]}
            reason = f"For {column} it has {given}, and not {text(right) or 'nothing'}."
            reason += f" {step.note}" * (column not in ("queue", "added", "tabu"))
            return Fault(self._number, reason.strip(), _said(step), depth=_CELL * row.numbered)
        return None

    def _agrees(self, column: str, cell: str, right: Any, step: Step) -> bool:
        words = self._words
        if column == "verdict" and self._layout.parse and words.polarity(cell) is not None:
            if "mark" in step.view and re.search(r"(?i)(?<!no )solution", cell):
                return bool(right == "solution")
            return words.polarity(cell) == words.polarity(right)
        if isinstance(right, Values) and "arc" in step.view:  # "red from SA", or "SA: {blue}"
            tail = spelling(step.view["arc"][0])
            named = [token for token in words.tokens(cell) if token.text == tail]
            if named and (tail not in words.values or "from" in cell):
                cell = cell[: named[-1].start] + cell[named[-1].end :]
        if column == "removed" and isinstance(right, dict) and not words.bindings(cell):
            cell = _by_variable(words, cell) or cell
        return words.agrees(cell, right, partly=column == "domains")

    def _wrong_result(self) -> Fault | None:
        if not self._typed.result:
            return None
        line, content = self._typed.result
        said = re.sub(RESULT, "", str(content), count=1).strip(" :")
        if self._is_result(said):
            return None
        reason = f"The steps are right, but the result is not {shortened(said)}."
        return Fault(self._number, reason, f"Result: {self._trace.outcome}", line, depth=_AFTER)

    def _is_result(self, said: str) -> bool:
        """The words must not say the opposite, and what they name must be right."""
        outcome, words = self._trace.outcome, self._words
        if spelling(said) == spelling(str(outcome)):
            return True
        rest = said.removeprefix(outcome.words)
        if words.polarity(rest) not in (None, words.polarity(outcome.words) is not False):
            return False
        named = [token for token in words.tokens(rest) if token.kind in ("name", "number")]
        if not named:
            return True
        found = words.bindings(rest)
        if "domains" in self._scene and any(is_set for _, _, is_set in found):
            return words.agrees(
                rest[named[0].start :], as_sets(self._scene["domains"]), partly=True
            )
        return words.agrees(rest[named[0].start : None if found else named[-1].end], outcome.data)


def _by_variable(words: Vocabulary, cell: str) -> str:
    """`red from NT and SA`, as NT={red} SA={red}."""
    losses: dict[str, list[str]] = {}
    values, after_from = list[str](), False
    for token in words.tokens(cell):
        if token[:2] == ("word", "from"):
            after_from = True
        elif after_from and token.text in words.variables:
            losses.setdefault(token.text, []).extend(values)
        elif token.kind in ("name", "number"):
            values, after_from = [*([] if after_from else values), token.text], False
    listed = (f"{x}={{{', '.join(dict.fromkeys(lost))}}}" for x, lost in losses.items())
    return " ".join(listed) if after_from else ""


def _needed(step: Step) -> bool:
    return step.numbered and not step.optional


def _said(step: Step) -> str:
    """A step on one line, each cell after its column."""
    cells = ((column, text(cell)) for column, cell in step.cells.items())
    return "; ".join(f"{column} {cell}" for column, cell in cells if cell)
