"""The process in which python-constraint runs. It lives as long as its standard input is open."""

import os
import pickle
import sys
import threading
from importlib.util import find_spec
from itertools import islice
from queue import SimpleQueue
from typing import Any

from graders.errors import GraderError
from instances import CSP, AllDifferent, InputError, Value
from instances.plain import from_plain

_REINSTALL = "pip uninstall python-constraint python-constraint2 && pip install python-constraint2"


def serve() -> None:
    """Answer each (problem, limit) with rows of values or an error; None asks if all is well."""
    requests: SimpleQueue[Any] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:  # the parent is gone, perhaps in the middle of a search
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    try:
        while True:
            pickle.dump(_reply(requests.get()), sys.stdout.buffer)
            sys.stdout.buffer.flush()
    finally:
        os._exit(1)


def _reply(request: Any) -> object:
    try:
        if request is None:
            return _installed()
        plain, limit = request
        return _solutions(from_plain(plain), limit)
    except (GraderError, InputError) as error:
        return error
    except Exception as error:
        return GraderError(f"python-constraint failed: {type(error).__name__}: {error}")


def _installed() -> bool:
    if find_spec("constraint") is None:
        raise GraderError("python-constraint is not installed: run pip install python-constraint2")
    import constraint

    if not hasattr(constraint, "OptimizedBacktrackingSolver"):
        raise GraderError(
            "the python-constraint of 2018 has overwritten python-constraint2, "
            f"and gets some sums wrong: run {_REINSTALL}"
        )
    return True


def _solutions(csp: CSP, limit: int | None) -> list[tuple[Value, ...]]:
    from constraint import AllDifferentConstraint, BacktrackingSolver, Constraint, Problem

    class Pause(Constraint):  # type: ignore[misc]
        """Always true. Compiled code lets the listening thread run only when it calls Python."""

        def __call__(self, *arguments: object) -> bool:
            return True

    problem = Problem(BacktrackingSolver())
    for x in csp.variables:
        problem.addVariable(x, list(reversed(csp.domains[x])))  # it tries the last value first
    problem.addConstraint(Pause(), list(csp.variables))
    for c in csp.constraints:
        test = AllDifferentConstraint() if isinstance(c, AllDifferent) else c.test
        problem.addConstraint(test, list(c.scope))
    try:
        found = islice(problem.getSolutionIter(), limit)
        return [tuple(solution[x] for x in csp.variables) for solution in found]
    except TypeError as error:
        raise InputError(f"a constraint cannot be worked out on its values: {error}") from None
