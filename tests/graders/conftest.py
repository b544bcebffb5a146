import pytest

from graders.assignment.model import Assignment, Limits
from graders.judging.grader import grade
from graders.keys.key import Key
from graders.sandbox.submission import submission_from


@pytest.fixture
def graded():
    """Grade {file name: text} on some tasks, with a short time limit: returns results by task."""

    def run(files, tasks, **changes):
        conventions = {name: changes.pop(name) for name in ("dialect", "order") if name in changes}
        assignment = Assignment(**{"limits": Limits(1, 256, 5), **changes})
        key = Key(assignment.only(tasks).under(**conventions))
        submission = submission_from([(n, text.encode()) for n, text in files.items()], "test")
        return {task.name: task for task in grade(submission, key).tasks}

    return run
