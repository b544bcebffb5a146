import copy
import json
import pickle

import pytest

from graders.oracles.definitions import solutions
from instances import CSP, AllDifferent, Formula, InputError, Linear, Predicate, Table, relation
from instances.plain import from_plain, to_plain

PORTABLE = [
    relation("B", "<", 0),
    relation(0, "!=", "B"),
    Linear(["C", 0, "B"], [1, -2, 1], "<=", 0),
    AllDifferent(["C", "D"]),
    Table(["C"], [[1]], allowed=False),
]
DOMAINS = {0: [0, 1, 2], "B": [0, 1, 1], "C": [0, 1, 2], "D": [0, 2], "alone": ["x"]}
PROBLEM = CSP(DOMAINS, PORTABLE, "sample")


def test_neighbours_and_arcs_follow_the_constraints():
    assert PROBLEM.neighbors("C") == (0, "B", "D")
    assert PROBLEM.neighbors("alone") == ()
    assert PROBLEM.arcs()[:4] == (("B", 0), (0, "B"), ("C", 0), (0, "C"))
    assert len(PROBLEM.arcs()) == 8
    assert PROBLEM.constraints_on("D") == (PORTABLE[3],)


def test_allows_joins_the_binary_constraints_either_way_round():
    csp = CSP({"A": [1, 2], "B": [1, 2]}, [relation("A", "<=", "B"), relation("B", "!=", "A")])
    pairs = [(a, b) for a in (1, 2) for b in (1, 2)]
    assert [(a, b) for a, b in pairs if csp.allows("A", a, "B", b)] == [(1, 2)]
    assert [(a, b) for a, b in pairs if csp.allows("B", b, "A", a)] == [(1, 2)]
    assert PROBLEM.allows("B", 0, "D", 0)


def test_pair_test_says_which_value_comes_first():
    csp = CSP(dict.fromkeys("ABC", (1, 2)), [relation("A", "<", "B")])
    (test, a_first), (same, b_first) = csp.pair_test("A", "B"), csp.pair_test("B", "A")
    assert (test(1, 2), test(2, 1), same, a_first, b_first) == (True, False, test, True, False)
    assert csp.pair_test("A", "C")[0](2, 1)


def test_conflicts_counts_only_fully_assigned_constraints():
    assert PROBLEM.conflicts(0, 0, {"B": 0}) == 2
    assert PROBLEM.conflicts(0, 0, {"B": 0, "C": 2, 0: 2}) == 3
    assert PROBLEM.consistent(0, 0, {"C": 2})
    assert not PROBLEM.consistent("C", 1, {})


def test_a_solution_is_complete_in_domain_and_consistent():
    good = {0: 1, "B": 0, "C": 0, "D": 2, "alone": "x"}
    assert PROBLEM.is_solution(good)
    for change in ({"D": 0}, {"alone": "y"}, {"extra": 1}):
        assert not PROBLEM.is_solution(good | change)
    assert not PROBLEM.is_solution({0: 1})


def test_a_problem_cannot_be_changed_but_its_copied_domains_can():
    with pytest.raises(AttributeError):
        PROBLEM.variables = ()
    with pytest.raises(AttributeError):
        PORTABLE[0].scope = ()
    with pytest.raises(TypeError):
        PROBLEM.domains[0] = []
    for domains in (PROBLEM.copy_domains(), copy.deepcopy(PROBLEM.domains)):
        domains["B"].remove(1)
        assert (domains["B"], PROBLEM.domains["B"]) == ([0], (0, 1))


def test_with_domains_keeps_the_constraints_among_them():
    assert PROBLEM.with_domains({"C": [0], "D": [0]}).constraints == tuple(PORTABLE[3:])


def test_a_problem_survives_pickle_and_json():
    by_json = from_plain(json.loads(json.dumps(to_plain(PROBLEM))))
    for twin in (pickle.loads(pickle.dumps(PROBLEM)), by_json):
        assert list(map(str, twin.constraints)) == list(map(str, PORTABLE))
        assert solutions(twin) == solutions(PROBLEM) != []


def test_a_predicate_travels_as_a_table():
    csp = CSP({"A": range(4)}, [Predicate(["A"], lambda a: a % 2)])
    assert from_plain(to_plain(csp)).constraints[0].rows == ((1,), (3,))


def test_how_constraints_print():
    shown = ["B < 0", "0 ≠ B", "C - 2*0 + B ≤ 0", "alldiff(C, D)", "C not in {1}"]
    assert list(map(str, PORTABLE)) == shown


def test_an_undefined_formula_is_false():
    quotient = Formula((">=", ("//", ("const", 4), ("var", "A")), ("const", 0)))
    assert [quotient.test(a) for a in (0, 1)] == [False, True]


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: CSP({"NSW": [1], "V": [1]}, [relation("NWS", "<", "V")]), "Did you mean NSW"),
        (lambda: AllDifferent("ABA"), "A stands twice"),
        (lambda: AllDifferent([]), "at least one"),
        (lambda: Table("AB", [[1]]), "one value each"),
        (lambda: Linear("AB", [1], "==", 0), "one coefficient each"),
        (lambda: relation("A", "=>", "B"), "no comparison"),
    ],
)
def test_a_malformed_model_is_refused(build, message):
    with pytest.raises(InputError, match=message):
        build()
