"""The helper process: shared where it can be, and never left behind."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from graders.errors import GraderError
from graders.oracles import python_constraint
from instances import CSP, InputError, relation
from instances.generators import queens

solve = python_constraint.PythonConstraint().solve
PRELUDE = """
import os, sys, threading, time
from graders.oracles import python_constraint
from instances import CSP, AllDifferent
from instances.generators import queens
solve = python_constraint.PythonConstraint().solve
def count(n):
    return len(solve(queens(n)).solutions)
"""


def script(tmp_path, body):
    """A helper inherits standard error, so this returns only once every helper has ended."""
    path = tmp_path / "unguarded.py"
    path.write_text(PRELUDE + body)
    done = subprocess.run([sys.executable, path], capture_output=True, text=True, timeout=120)
    assert done.stderr == ""
    return done.stdout.strip()


def helpers():
    return {helper.process for helper in python_constraint._running}


def test_one_helper_serves_many_calls_and_a_dead_one_is_replaced():
    python_constraint._stop_all()
    solve(queens(4))
    (first,) = helpers()
    solve(queens(5))
    assert helpers() == {first}
    first.kill()
    first.wait()
    assert len(solve(queens(5)).solutions) == 10
    assert first not in helpers()


def test_threads_get_their_own_answers():
    with ThreadPoolExecutor(3) as pool:
        counts = pool.map(lambda n: len(solve(queens(n)).solutions), [4, 5, 6] * 5)
    assert list(counts) == [2, 10, 4] * 5


@pytest.mark.skipif(sys.platform == "win32", reason="needs fork")
def test_daemonic_workers_of_a_script_without_a_main_guard(tmp_path):
    body = """
import multiprocessing
before = count(4)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(before, pool.map(count, [5, 6] * 2), count(7))
"""
    assert script(tmp_path, body) == "2 [10, 4, 10, 4] 40"


def test_a_busy_helper_ends_when_its_parent_dies_without_tidying_up(tmp_path):
    body = """
print(count(4), flush=True)
threading.Timer(0.2, os._exit, [0]).start()
solve(CSP(dict.fromkeys(range(16), range(15)), [AllDifferent(range(16))]), seconds=1000)
"""
    assert script(tmp_path, body) == "2"


def test_the_package_of_2018_is_detected(tmp_path, monkeypatch):
    (tmp_path / "constraint.py").write_text("class Problem: ...\nclass BacktrackingSolver: ...\n")
    python_constraint._stop_all()
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with pytest.raises(GraderError, match=r"2018.*pip install python-constraint2"):
        solve(queens(4))
    assert not helpers()


def test_the_working_directory_is_not_imported_from(tmp_path, monkeypatch):
    (tmp_path / "constraint.py").write_text("raise SystemExit")
    python_constraint._stop_all()
    monkeypatch.chdir(tmp_path)
    assert solve(queens(4)).status == "sat"


def test_a_constraint_that_cannot_be_evaluated_is_bad_input():
    with pytest.raises(InputError, match="cannot be worked out"):
        solve(CSP({"A": ["red"], "B": [1]}, [relation("A", "<", "B")]))
