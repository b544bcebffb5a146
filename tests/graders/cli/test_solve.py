import json
from pathlib import Path

import pytest

from graders.cli import solve
from reference.tuned.solver import Outcome

EXAMPLES = Path(__file__).parents[3] / "examples/problems"
SOLVERS = ["reference", "python-constraint", "cp-sat"]


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("words", "count"),
    [
        ("map.toml", 4),  # 3! colourings, and SA is green in two
        ("two-two-four.toml", 7),
        ("meetings.json", 4),  # 9 and 11 in either room; 9 or 10, and 12, in the hall
        ("pentagon.col --colors 3", 30),  # (k − 1)⁵ − (k − 1)
        ("pentagon.col --colors 2", 0),
        ("exactly-one.cnf", 3),
        ("sudoku.txt", 1),
        ("ordered.xml", 3),
    ],
)
def test_the_examples_under_every_solver(cspgrade, solver, words, count):
    name, *more = words.split()
    status, out, _ = cspgrade(
        "solve", EXAMPLES / name, *more, "--count", "--json", "--solver", solver
    )
    answer = json.loads(out)
    assert (status, answer["status"], answer["count"]) == (0, "sat" if count else "unsat", count)
    assert (answer["solution"] is None) == (count == 0)


@pytest.mark.parametrize("solver", SOLVERS)
def test_division_rounds_down_under_every_solver(cspgrade, tmp_path, solver):
    problem = {"variables": {"Q": "-9..9", "R": "-9..9", "N": -7}}
    problem["constraints"] = ["Q = N // 2", "R = N % 2"]
    (tmp_path / "p.json").write_text(json.dumps(problem))
    _, out, _ = cspgrade("solve", tmp_path / "p.json", "--json", "--solver", solver)
    assert json.loads(out) == {
        "status": "sat",
        "solution": {"Q": -4, "R": 1, "N": -7},
        "count": None,
    }


def test_other_spellings_of_the_options(cspgrade):
    status, out, _ = cspgrade("solve", "queens-3", "--solver", "CPSAT", "--timeout", "30")
    assert (status, out) == (0, "queens-3: unsat\n")


def test_text_output(cspgrade):
    assert (
        cspgrade("solve", "notes-3", "--count")[1]
        == "notes-3: sat, 1 solution\n  X1=4  X2=3  X3=7\n"
    )
    assert cspgrade("solve", "australia", "--colors", 2)[:2] == (0, "australia: unsat\n")
    grid = cspgrade("solve", "sudoku-cmu")[1].splitlines()[1:]
    assert grid == ["  1 3 4 2", "  4 2 1 3", "  2 4 3 1", "  3 1 2 4"]


def test_a_line_for_each_problem(cspgrade, tmp_path):
    (tmp_path / "s.txt").write_text("1....21...3....4\n11..............\n")
    out = cspgrade("solve", tmp_path / "s.txt", "--json")[1]
    assert [json.loads(line)["status"] for line in out.splitlines()] == ["sat", "unsat"]


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_time_limit_ends_in_unknown(cspgrade, solver):
    words = ["queens-18", "--count", "--json", "--time-limit", 0.2, "--solver", solver]
    status, out, _ = cspgrade("solve", *words)
    assert (status, json.loads(out)) == (1, {"status": "unknown", "solution": None, "count": None})


def test_a_count_of_thousands_of_digits(cspgrade, tmp_path):
    (tmp_path / "g.col").write_text("p edge 5000 0")
    out = cspgrade("solve", tmp_path / "g.col", "--colors", 10, "--count", "--json")[1]
    assert json.loads(out, parse_int=str)["count"] == "1" + "0" * 5000


def test_a_wrong_solution_is_never_printed(cspgrade, monkeypatch):
    monkeypatch.setattr(solve, "decide", lambda *_: Outcome("sat", {"X1": 2, "X2": 2, "X3": 3}))
    status, out, err = cspgrade("solve", "notes-1")
    assert (status, out) == (3, "")
    assert "breaks a constraint" in err


def test_names_cannot_drive_the_terminal(cspgrade, tmp_path):
    (tmp_path / "p.json").write_text(json.dumps({"variables": {"\x1b[2J": [1]}}))
    assert "\\x1b[2J=1" in cspgrade("solve", tmp_path / "p.json")[1]


@pytest.mark.parametrize(
    "words", ["austrlia", "queens-4 --time-limit 0", "queens-4 --time-limit nan"]
)
def test_a_bad_call_prints_only_a_message(cspgrade, words):
    status, out, err = cspgrade("solve", *words.split(), "--json")
    assert (status, out, err[:10]) == (2, "", "cspgrade: ")
