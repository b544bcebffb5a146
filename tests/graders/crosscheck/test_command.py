import json
import shlex
from pathlib import Path

import pytest

from graders.oracles.solvers import ORACLES, Answer
from instances import CSP, Constraint, Linear, catalog, formulas
from reference import climbing, path_search, propagation, repair, search, structure


@pytest.fixture
def crosscheck(cspgrade, tmp_path, monkeypatch):
    """Returns the exit status and the JSON report."""
    monkeypatch.chdir(tmp_path)

    def run(words):
        status, out, _ = cspgrade("crosscheck", *shlex.split(words), "--json", "--jobs", 1)
        return status, json.loads(out)

    return run


def test_a_clean_run(cspgrade, tmp_path):
    status, out, err = cspgrade("crosscheck", "--count", 5, "--out", tmp_path / "found")
    assert status == 0
    assert "0 disagreed, 0 unknown" in out
    assert {"check", "oracles", "family", "queens"} <= set(out.split())
    assert "5/5" in err
    assert not (tmp_path / "found").exists()


def test_the_counts_add_up(crosscheck):
    status, report = crosscheck("--count 6 --family Tree,routes")
    assert (status, report["format"], report["problems"]) == (0, 1, 6)
    assert list(report["families"]) == ["tree", "routes"]
    for outcome in ("agreed", "skipped"):
        for table in ("checks", "families"):
            assert sum(row[outcome] for row in report[table].values()) == report[outcome]


def _revise_wants_two_supports(csp, domains, xi, xj):
    before = domains[xi]
    domains[xi] = [a for a in before if sum(csp.allows(xi, a, xj, b) for b in domains[xj]) > 1]
    return domains[xi] != before


def _ac3_sweeps_once(csp, domains, *arguments, **options):
    for xi, xj in csp.arcs():
        propagation.revise(csp, domains, xi, xj)
    return all(domains.values())


def _climbs_one_step(problem):
    return max((problem.initial, *problem.successors(problem.initial)), key=problem.value)


def _holds_backwards(self, assignment):
    return self.test(*[assignment[x] for x in reversed(self.scope)])


_splitting = search.domain_splitting
PLANTED = {
    "revise": (propagation, "revise", _revise_wants_two_supports, "prunes the solution"),
    "ac3:cmu,stop": (propagation, "ac3", _ac3_sweeps_once, "should be"),
    "domain_splitting": (search, "domain_splitting", lambda csp: _splitting(csp)[:1], "misses"),
    "backjumping_search:lcv": (search, "backjumping_search", lambda *_: None, "no solution"),
    "generate_and_test": (search, "generate_and_test", lambda csp: 1 // 0, "ZeroDivisionError"),
    "min_cycle_cutset": (structure, "min_cycle_cutset", lambda csp: csp.variables[1:], "size"),
    "hill_climbing": (climbing, "hill_climbing", _climbs_one_step, "no local optimum"),
    "min_conflicts": (repair, "min_conflicts", lambda csp, start, *_: start, "oracles reject"),
    "oracles:brute-force": (Constraint, "holds", _holds_backwards, "compared with both oracles"),
}


@pytest.mark.parametrize("check", PLANTED)
def test_a_planted_bug_is_reported_shrunk_and_saved(crosscheck, monkeypatch, check):
    owner, name, bug, complaint = PLANTED[check]
    with monkeypatch.context() as planted:
        planted.setattr(owner, name, bug)
        status, report = crosscheck(f"--count 15 --family random --check {check}")
        (found,) = report["disagreements"]
        assert (status, found["check"]) == (1, check)
        assert complaint in found["detail"]
        assert len(catalog.load_one(found["file"]).variables) <= 4
        again = found["command"].removeprefix("cspgrade crosscheck")
        assert crosscheck(again)[0] == 1
    assert crosscheck(again)[0] == 0


def test_cp_sat_does_not_share_a_bug_in_a_constraints_test(crosscheck, monkeypatch):
    monkeypatch.setitem(formulas.COMPARISONS, "<=", lambda a, b: a < b)
    csp = CSP({"A": [1, 2], "B": [1]}, [Linear("AB", [1, 1], "<=", 3)])
    assert len(ORACLES["cp-sat"].solve(csp).solutions) == 2
    status, report = crosscheck("--count 60 --family mixed --check oracles:brute-force")
    assert status == 1
    assert "≤" in report["disagreements"][0]["problem"]


def test_a_wrong_path_is_saved_as_a_graph(crosscheck, monkeypatch):
    monkeypatch.setattr(path_search, "astar_search", path_search.greedy_best_first_search)
    status, report = crosscheck("--count 60 --check astar_search:graph --time-limit 5")
    (found,) = report["disagreements"]
    assert status == 1
    assert len(json.loads(Path(found["file"]).read_text())["costs"]) <= 4
    assert crosscheck(found["command"].removeprefix("cspgrade crosscheck"))[0] == 1


def test_a_wrong_oracle_is_charged_once(crosscheck, monkeypatch):
    monkeypatch.setattr(ORACLES["python-constraint"], "solve", lambda *_: Answer("unsat"))
    status, report = crosscheck("australia --check oracles:solutions --check domain_splitting")
    assert status == 1
    assert [found["check"] for found in report["disagreements"]] == ["oracles:solutions"]
    assert report["checks"]["domain_splitting"]["skipped"] == 1


def test_an_oracles_time_out_is_no_agreement(crosscheck, monkeypatch):
    monkeypatch.setattr(ORACLES["cp-sat"], "solve", lambda *_: Answer("unknown"))
    status, report = crosscheck("australia --check oracles:solutions --check gac --check solve")
    assert (status, report["agreed"], report["disagreed"], report["unknown"]) == (1, 0, 0, 4)


def test_an_endless_loop_is_unknown(crosscheck, monkeypatch):
    def endless(problem):
        while True:
            pass

    monkeypatch.setattr(climbing, "hill_climbing", endless)
    _, report = crosscheck("--count 1 --family landscape --check hill_climbing --time-limit 0.05")
    assert (report["agreed"], report["unknown"]) == (0, 1)
    assert "--check hill_climbing" in report["time_outs"][0]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--family qeens", "Did you mean queens?"),
        ("--check ac4", "no such check"),
        ("--count 0", "--count must be above 0"),
        ("--time-limit nan", "--time-limit must be above 0"),
        ("--family routes --check ac3", "none of those checks applies"),
        ("australia --check astar_search", "none of those checks applies"),
        ("australia --count 3", "leave them out"),
        ("--colors 3", "needs an INSTANCE"),
        ("nowhere.toml", "no such file"),
        (f"--out {shlex.quote(__file__)}", "is a file"),
    ],
)
def test_bad_options(cspgrade, words, message):
    status, out, err = cspgrade("crosscheck", *shlex.split(words))
    assert (status, out) == (2, "")
    assert message in err
