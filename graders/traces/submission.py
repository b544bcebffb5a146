"""A submission's steps beside the reference's, on the very same calls."""

from collections.abc import Iterator
from itertools import islice, zip_longest
from math import inf
from typing import Any

from graders.assignment.model import Assignment
from graders.judging.compare import without_repeats
from graders.judging.describe import bindings, listed, shown
from graders.keys import cache
from graders.keys.key import KeyedCase
from graders.observation import wire
from graders.observation.probe import Event, Seen
from graders.observation.reference import reference_program
from graders.sandbox.runner import Runner, as_accident
from graders.sandbox.submission import read_submission
from graders.tasks import task_named

from .model import Outcome, Step, Trace
from .narration import narrated
from .setup import Setup
from .tracer import MAX_WORK, Tracer
from .watching import CALLBACKS, TracingBench

_ASKED_TWICE = ("should_stop", "inference", "is_solution")  # the grader counts a repeat once
_OPEN_CHOICES = (
    "tree_order tree_solve domain_splitting connected_components solve_by_components "
    "min_cycle_cutset cutset_conditioning k_exchange_neighbors backward_pass"
)


def compared(setup: Setup, path: str) -> tuple[Trace, bool]:
    """The two runs as one trace, and whether the submission has gone wrong."""
    tracer = Tracer(setup)
    narrated(tracer)
    task = task_named(setup.algorithm, setup.conventions)
    bench = TracingBench(reference_program(), task)
    cases, right = [], []
    for number, fields in enumerate(tracer.calls):
        inputs, luck = wire.dumps(fields | {"room": setup.max_steps}), setup.seed + number
        with bench.helpers_wrapped():
            right.append(bench.observe(inputs, MAX_WORK, luck)[0])
        budget = task.budget(bench.case, bench.probe.steps)
        cases.append(KeyedCase("trace", inputs, budget, luck, "", "", None))
    handed_in = [f.get(name) for f in tracer.calls[:1] for name in CALLBACKS]
    names = [task.name, "mutate", *filter(None, handed_in)]
    assignment = Assignment(conventions=setup.conventions)
    runner = Runner(read_submission(path), assignment, names, [cache.folder()], tracing=True)
    try:
        run = runner.run(task.name, cases)
    finally:
        runner.close()
    mine = [*run.seen, *([wire.dumps([None, None, [], run.stop])] if run.stop else [])]
    pairs = (
        pair
        for texts in zip(right, mine)
        for pair in zip_longest(*(_story(setup, text) for text in texts), fillvalue="")
    )
    steps = [Step({"reference": r, "submission": m}) for r, m in islice(pairs, setup.max_steps)]
    notes = [line for text in mine for line in _accident_lines(text)]
    at = next((i for i, s in enumerate(steps) if len(set(s.cells.values())) > 1), None)
    if at is None:
        cut = len(steps) == setup.max_steps
        return Trace(setup, steps, Outcome("no difference" + " so far" * cut), cut), False
    steps[at].cells["difference"] = "◀ first difference"
    steps[at].note = "This is the first difference."
    is_open = "rng" in task.arguments or task.name in _OPEN_CHOICES.split()
    if is_open and not notes:
        notes = ["The algorithm leaves choices open, so this may be right: `cspgrade grade` tells."]
    outcome = Outcome(f"the first difference is at step {at + 1}")
    crashed = any(s.cells["submission"].startswith("stops: ") for s in steps)
    return Trace(setup, steps, outcome, notes=notes), crashed or not is_open


def _seen(text: str) -> Seen:
    return Seen(*wire.loads(text, trusted=False))


def _accident_lines(text: str) -> list[str]:
    try:
        accident = _seen(text).accident
        return [as_accident(accident).message, *as_accident(accident).lines] if accident else []
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        return []


def _story(setup: Setup, text: str) -> Iterator[str]:
    """A call in words, so that two are the same just if the grader would take them to be."""
    try:
        seen = _seen(text)
        repeats = any(event[0] in _ASKED_TWICE for event in seen.events)
        yield from map(_event, without_repeats(seen.events) if repeats else seen.events)
        if seen.accident:
            yield f"stops: {as_accident(seen.accident).message}"
            return
        if seen.domains is not None and (seen.result or setup.algorithm == "revise"):
            yield f"leaves {_domains(seen.domains)}"
        yield f"returns {_result(seen.result)}"
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        yield "stops: it gave something that cannot be read"


def _event(event: Event) -> str:
    kind, *data = event
    if kind == "revise":
        return f"{data[0]} → {data[1]}" + f" removes {listed(_sorted(data[2]))}" * bool(data[2])
    if kind == "inference":
        left = {x: values for x, values in data[2].items() if x != data[0]}
        return f"{data[0]}={data[1][data[0]]}" + f", leaving {_domains(left)}" * bool(left)
    if kind == "order":
        return f"{data[0]} after {bindings(data[1])}"
    if kind == "gac":
        return f"gac on {_domains(data[0])}"
    if kind == "set":
        return f"{data[0]}={data[1]}"
    words = {"should_stop": "at", "is_goal": "takes", "is_solution": "tests", "move": "moves to"}
    subject = bindings(data[0]) if isinstance(data[0], dict) else shown(data[0])
    return f"{words.get(kind, kind)} {subject}"


def _sorted(values: Any) -> list[Any]:
    return sorted(values, key=lambda a: (a, "") if type(a) is int else (inf, repr(a)))


def _domains(domains: Any) -> str:
    return ", ".join(
        f"{x}={{{', '.join(map(str, _sorted(domains[x])))}}}" for x in _sorted(domains)
    )


def _result(result: Any) -> str:
    if not isinstance(result, dict):
        return repr(result)
    parts = ((x, result[x]) for x in _sorted(result))
    return ", ".join(f"{x}={_sorted(a) if type(a) is frozenset else a}" for x, a in parts)
