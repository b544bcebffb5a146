"""The python-constraint oracle.

Its compiled search cannot be interrupted, so it runs in a helper process that is killed when the
time is up. Helpers are kept between calls, one for each thread that is solving at the same moment.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

from graders.errors import GraderError
from instances import CSP, AllDifferent, Constraint, Formula, InputError, Linear, Table
from instances.plain import to_plain

from .answers import Answer, all_rows, finished

_START = """
import sys
if sys.argv[1] not in sys.path:
    sys.path.insert(0, sys.argv[1])
from graders.oracles.python_constraint_helper import serve
serve()
"""
_START_SECONDS = 120


class PythonConstraint:
    """Backtracking with forward checking, on function constraints and its own all-different."""

    def solve(self, csp: CSP, limit: int | None = None, seconds: float = 10.0) -> Answer:
        """Up to `limit` solutions (None for all), or "unknown" once the time is up."""
        if not all(csp.domains.values()):  # the library raises
            return Answer("unsat")
        if not csp.variables:  # the library misses the empty assignment
            return Answer("sat", [{}])
        portable = [_portable(csp, c) for c in csp.constraints]
        if portable != list(csp.constraints):
            csp = CSP(csp.domains, portable)
        request = (to_plain(csp), limit)
        try:
            helper = _idle.pop()
        except IndexError:
            helper = _Helper()
        if helper.process.poll() is not None:
            helper.stop()
            helper = _Helper()
        rows = helper.ask(request, seconds)
        if rows is None:
            return Answer("unknown")
        _idle.append(helper)
        return finished(csp, rows)


def _portable(csp: CSP, c: Constraint) -> Constraint:
    """Python code cannot travel to the helper, so a predicate goes as a table."""
    if type(c) in (AllDifferent, Formula, Linear, Table):
        return c
    return Table(c.scope, (row for row in all_rows(csp, c.scope, c) if c.test(*row)))


class _Helper:
    """Started with subprocess: multiprocessing needs a main guard and refuses daemonic parents."""

    def __init__(self) -> None:
        # -P keeps the working directory, which may be a student's, off the helper's path.
        command = [sys.executable, "-P", "-c", _START, str(Path(__file__).parents[2])]
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
        )
        assert self.process.stdin and self.process.stdout
        self.requests, self.replies = self.process.stdin, self.process.stdout
        _running.add(self)
        if self.ask(None, _START_SECONDS) is None:
            raise GraderError(f"python-constraint did not start in {_START_SECONDS} s")

    def ask(self, request: object, seconds: float) -> Any:
        """The reply, or None if the time ran out. Only a helper that replied well stays alive."""
        late = threading.Event()

        def give_up() -> None:
            late.set()
            self.process.kill()

        timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), give_up)
        timer.daemon = True
        reply = None
        try:
            timer.start()
            with suppress(EOFError, OSError, pickle.UnpicklingError):
                pickle.dump(request, self.requests)
                self.requests.flush()
                reply = pickle.load(self.replies)
            timer.cancel()
            timer.join()
            if late.is_set():
                reply = None
            elif reply is None:
                raise GraderError("python-constraint's process ended without an answer")
            elif isinstance(reply, GraderError | InputError):
                raise reply
        finally:
            timer.cancel()
            if reply is None or isinstance(reply, Exception):
                self.stop()
        return reply

    def stop(self) -> None:
        _running.discard(self)
        self.process.kill()
        self.process.wait()
        for pipe in (self.requests, self.replies):
            with suppress(OSError):
                pipe.close()


_running: set[_Helper] = set()
_idle: list[_Helper] = []
_inherited: list[_Helper] = []


@atexit.register
def _stop_all() -> None:
    for helper in list(_running):
        helper.stop()


def _disown_all() -> None:
    """A forked child must neither talk to its parent's helpers nor hold their pipes open."""
    for helper in _running:
        with open(os.devnull, "r+b") as nothing, suppress(ValueError):
            for pipe in (helper.requests, helper.replies):
                # close() could wait for ever on a lock that another thread held at the fork.
                os.dup2(nothing.fileno(), pipe.fileno(), inheritable=False)
    _inherited.extend(_running)
    _running.clear()
    _idle.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_all)
