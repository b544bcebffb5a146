"""The algorithms whose traces people type: the layout, what is open, and what a file may set."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from instances import CSP

from ..model import Trace
from ..setup import Setup
from . import lines
from .cells import Vocabulary, number_in
from .following import Follower
from .rows import Layout, Row, Typed

_ARC = "tail head removed domain domains verdict"
_STATE = "state move current value violated verdict"


class Form(NamedTuple):
    """`follow` gives the legal runs that a typed trace may be."""

    layout: Layout
    follow: Callable[[Follower], Iterator[Trace]]


def _form(keys: str, columns: str, parse: Any, example: str, follow: Any) -> Form:
    return Form(Layout(tuple(keys.split()), f"{keys} {columns}".split(), parse, example), follow)


_arcs = partial(_form, "arc", parse=lines.arcs, example="SA -> WA")
_assignments = partial(_form, "assign", parse=lines.assignment, example="WA = red")
_walk = partial(_form, "state move", parse=lines.states, example="3, or (2, 4, 1, 3), or Q1 = 2")
_FORMS = {
    "ac3 mac": _arcs(f"{_ARC} queue added", follow=Follower.arcs),
    "ac1": _arcs(f"{_ARC} sweep", follow=Follower.as_it_is),
    "forward_check": _assignments(
        "variable value removed domains verdict", follow=Follower.as_it_is
    ),
    "backtracking_search": _assignments(
        "variable value depth removed domains verdict", follow=Follower.backtracking
    ),
    "tree_solve backward_pass forward_pass": _form(
        "action", f"{_ARC} pass", lines.tree_action, "A -> B, or A = 1", Follower.tree_passes
    ),
    "domain_splitting": _form(
        "case", "depth domains verdict", lines.case, "A in {1, 2}", Follower.splitting
    ),
    "hill_climbing simple_hill_climbing": _walk(_STATE, follow=Follower.climb),
    "tabu_search": _walk(f"{_STATE} tabu", follow=Follower.climb),
    "stochastic_hill_climbing": _walk(_STATE, follow=Follower.draws),
    "simulated_annealing": _walk(f"{_STATE} T ΔE chance", follow=Follower.draws),
    "min_conflicts": _form(
        "assign", "variable value conflicts state violated", lines.repair, "Q1 = 2", Follower.draws
    ),
}
FORMS = {name: form for names, form in _FORMS.items() for name in names.split()}


def state_in(setup: Setup, words: Vocabulary, typed: str) -> Any:
    """The state that a cell names, or None."""
    values = tuple(map(words.values.get, words.words(typed)))
    if not isinstance(setup.problem, CSP):
        return values[0] if len(values) == 1 else None
    domains = setup.problem.domains.values()
    fits = len(values) == len(domains) and all(a in d for a, d in zip(values, domains))
    return values if fits else None


def adopted(setup: Setup, typed: Typed, words: Vocabulary) -> Setup:
    """What the options leave open, the file may say: assignments, the start, the temperatures."""
    reads, steps, found = setup.reads, typed.steps, dict[str, Any]()
    if setup.algorithm in ("ac3", "mac", "forward_check") and not setup.assign:
        rows = steps if setup.algorithm == "forward_check" else typed.rows
        cells = (row.cells.get("assign") or row.cells["arc"] for row in rows)
        assign: dict[Any, Any] = {}
        for key, values, _ in (binding for cell in cells for binding in words.bindings(cell)):
            x, a = words.variables[key.text], words.values.get(values[0])
            if a not in setup.problem.domains[x] or assign.setdefault(x, a) != a:
                break
        found["assign"] = assign
    if "start" in reads and not setup.start and typed.rows:
        cells_ = typed.rows[0].cells
        given = cells_.get("current") if typed.rows[0].numbered else cells_.get("state")
        if (start := state_in(setup, words, given or "")) is not None:
            found["start"] = [start]
    if "iterations" in reads and setup.iterations is None:
        endless = setup.algorithm == "min_conflicts"
        found["iterations"] = len(steps) + endless
    if "schedule" in reads and setup.schedule is None:
        numbers = [number_in(row.cells.get("T", "")) for row in steps]
        if steps and all(number and number[0] >= 0 for number in numbers):
            found["schedule"] = [number[0] for number in numbers if number]
    return replace(setup, **found)


def mark_start(setup: Setup, typed: Typed, words: Vocabulary) -> None:
    """In a bare list of states, the first is the start, unless it is a move from a known one."""
    first = typed.rows[0] if typed.rows else Row({})
    if setup.algorithm in FORMS and "state" in FORMS[setup.algorithm].layout.keys:
        state = state_in(setup, words, first.cells.get("state", ""))
        is_move = first.cells.keys() & {"current", "move", "verdict", "T", "ΔE"}
        if first.numbered and state is not None and not is_move:
            known = setup.start or not isinstance(setup.problem, CSP)
            start = setup.states(1)[0]
            first.numbered = bool(known) and state != start
            first.numbered &= bool(setup.start) or state in setup.landscape.successors(start)
