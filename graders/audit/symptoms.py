"""How the bank's faults show on the public cases. Hints keep this, and none of the faults' code."""

from graders.judging.verdicts import Verdict
from graders.keys.key import Hint, Key
from graders.sandbox.in_process import InProcessRunner
from graders.tasks import task_named

from .variants import bank, submission_with


def known_symptoms(task: str, key: Key) -> list[Hint]:
    """Each fault of the task that applies under the key's conventions.

    The faults are our own code, and a step budget ends each of them, so they need no worker.
    """
    conventions = key.assignment.conventions
    cases = [case for case in key.cases(task) if not case.hidden]
    hints = []
    for fault in (v for v in bank(task) if not v.fair and v.applies(conventions)):
        run = InProcessRunner(submission_with(fault), key.assignment, "bank").run(task, cases)
        verdict = Verdict(task_named(task, conventions), cases, run)
        hints.append((fault.cause, list(verdict.symptoms())))
    return hints
