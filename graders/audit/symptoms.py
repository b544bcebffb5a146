"""How the bank's faults show on the public cases. Hints keep this, and none of the faults' code."""

from graders.judging.verdicts import Verdict
from graders.keys.key import Hint, Key
from graders.sandbox.runner import Runner
from graders.sandbox.submission import Submission
from graders.tasks import task_named

from .variants import bank, submission_with


def symptoms_of(submission: Submission, task: str, key: Key) -> list[str]:
    """The submission's symptoms on the task's public cases."""
    cases = [case for case in key.cases(task) if not case.hidden]
    runner = Runner(submission, key.assignment._replace(require_isolation=False), [task])
    try:
        run = runner.run(task, cases)
    finally:
        runner.close()
    return list(Verdict(task_named(task, key.assignment.conventions), cases, run).symptoms())


def known_symptoms(task: str, key: Key) -> list[Hint]:
    """Each fault of the task that applies under the key's conventions."""
    faults = [v for v in bank(task) if not v.fair and v.applies(key.assignment.conventions)]
    return [(fault.cause, symptoms_of(submission_with(fault), task, key)) for fault in faults]
