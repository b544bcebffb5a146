from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from graders.oracles.definitions import solutions
from instances import CSP, AllDifferent, Linear, Predicate, Table, generators, relation
from instances.catalog import FAMILIES, load_one
from instances.files import parse_constraints
from reference.ordering import mrv
from reference.propagation import forward_check
from reference.search import backtracking_solutions
from reference.tuned.solver import decide


def check(csp, total):
    for counting in (False, True):
        outcome = decide(csp, counting)
        assert outcome.status == ("sat" if total else "unsat")
        assert outcome.total == (total if counting else None)
        assert csp.is_solution(outcome.solution) if total else outcome.solution is None


@pytest.mark.parametrize("family", FAMILIES)
def test_it_counts_as_the_plain_reference_does(family):
    for size, seed in (
        (2, 0),
        (3, 1),
        (4, 2),
        (5, 1),
        (5, 3),
        (5 if "squares" in family else 7, 5),
    ):
        csp = FAMILIES[family].build(size, seed)
        check(csp, sum(1 for _ in backtracking_solutions(csp, mrv, None, forward_check)))


SMALL = st.integers(-3, 4)
SCOPES = st.lists(st.sampled_from("ABCD"), min_size=1, unique=True)
NUMBERS = st.lists(SMALL, min_size=1, max_size=5) | st.just(range(-1, 4))
TYPED = [
    "A ≠ B",
    "B < C",
    "C = D",
    "D ≠ 0",
    "abs(A - B) ≠ 1 and A ≠ B",
    "A - C > 1 or C - A > 0",
    "(D - B) % 3 = 1",
    "A // B ≥ C",
    "A * B ≠ C + D",
]


@st.composite
def mixed_problems(draw):
    domains = {x: draw(NUMBERS) for x in "ABCD"} | {"E": draw(st.lists(SMALL | st.just("x")))}
    constraints = []
    for scope in draw(st.lists(SCOPES, max_size=4)):
        row = st.tuples(*[SMALL] * len(scope))
        constraints += draw(
            st.tuples(st.builds(Table, st.just(scope), st.lists(row, max_size=12), st.booleans()))
            | st.tuples(
                st.builds(
                    Linear, st.just(scope), row, st.sampled_from(["==", "!=", "<", ">="]), SMALL
                )
            )
            | st.sampled_from([[AllDifferent(scope)], [AllDifferent([*scope, "E"])]])
            | st.just([Predicate(scope, lambda *values: sum(values) % 3 > 0)])
            | st.sampled_from(TYPED).map(lambda text: parse_constraints(text, domains))
        )
    return CSP(domains, constraints)


@settings(max_examples=250)
@given(mixed_problems())
def test_it_counts_as_brute_force_does(csp):
    check(csp, len(solutions(csp)))


@given(st.integers(1, 7), st.integers(1, 4), st.floats(0, 1), st.integers())
def test_interchangeable_colours_are_all_counted(n, colours, density, seed):
    csp = generators.random_colouring(n, colours, density, seed)
    check(csp, sum(1 for _ in backtracking_solutions(csp)))


def test_nothing_to_assign_and_nothing_to_choose_from():
    check(CSP({}), 1)
    for constraint in (relation("A", "<", "B"), Table("AB", []), AllDifferent("AB")):
        check(CSP({"A": [], "B": [1]}, [constraint]), 0)


def test_a_table_that_forbids_nothing_is_no_colouring():
    check(CSP(dict.fromkeys("ABC", (0, 1)), [Table("ABC", [], allowed=False)]), 8)


def test_counts_that_need_restarts():
    check(load_one("queens-squares-6"), 4)
    check(load_one("queens-9"), 352)
    check(load_one("SEND+MORE=MONEY"), 1)


def test_a_clique_too_large_for_its_colours_needs_no_search():
    edges = [*combinations(range(30), 2), (0, "leaf")]
    check(generators.colouring(["leaf", *range(30)], edges, range(29)), 0)


def test_a_long_alldiff():
    ladder = {x: [x, x + 1] for x in range(210)}
    check(CSP(ladder, [AllDifferent(ladder)]), 211)  # where the one unused value lies
    check(CSP(dict.fromkeys(ladder, range(209)), [AllDifferent(ladder)]), 0)


def test_independent_parts_multiply():
    assert decide(CSP(dict.fromkeys(range(80), (0, 1))), count_all=True).total == 2**80


@pytest.mark.parametrize("name", ["chain-3000", "queens-60", "job-shop-40"])
def test_problems_past_the_plain_reference(name):
    csp = load_one(name)
    assert csp.is_solution(decide(csp).solution)


def test_half_a_count_is_no_answer():
    assert decide(load_one("queens-20"), count_all=True, seconds=0.1) == ("unknown", None, None)
