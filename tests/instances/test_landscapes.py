from itertools import pairwise, product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from instances import CSP, InputError, schedules
from instances.generators import queens
from instances.landscapes import CSPLandscape, Queens, line, random_line
from instances.routes import RouteProblem, random_routes


@pytest.mark.parametrize(
    ("board", "h", "best"), [((4, 5, 6, 3, 4, 5, 6, 5), 17, 12), ((7, 2, 6, 3, 1, 4, 0, 5), 1, 2)]
)
def test_the_lectures_boards(board, h, best):
    problem = Queens(8, board)
    successors = problem.successors(problem.initial)
    assert len(set(successors)) == 56
    assert (problem.value(board), max(map(problem.value, successors))) == (-h, -best)
    assert not problem.is_goal(board)


def test_queens_and_its_csp_score_every_board_alike():
    direct, as_csp = Queens(4), CSPLandscape(queens(4))
    boards = list(product(range(4), repeat=4))
    assert list(map(direct.value, boards)) == [as_csp.value([r + 1 for r in b]) for b in boards]
    assert list(filter(direct.is_goal, boards)) == [(1, 3, 0, 2), (2, 0, 3, 1)]


def test_a_csp_landscape_moves_one_variable_in_declaration_order():
    problem, rng = CSPLandscape(CSP({"A": [2, 1], "B": "xyz"})), Random(0)
    assert problem.assignment(problem.initial) == {"A": 2, "B": "x"}
    assert problem.successors((2, "y")) == ((1, "y"), (2, "x"), (2, "z"))
    assert {problem.random_state(rng) for _ in range(100)} == set(product([1, 2], "xyz"))


def test_an_empty_domain_leaves_no_state():
    with pytest.raises(InputError, match="B has an empty domain"):
        CSPLandscape(CSP({"A": [1], "B": []}))


def test_a_line():
    problem = line([3, 1, 3], start=1)
    assert [problem.successors(i) for i in range(3)] == [(1,), (0, 2), (1,)]
    assert [problem.is_goal(i) for i in range(3)] == [True, False, True]
    assert (problem.starting_at(2).initial, problem.initial) == (2, 1)


def test_a_random_line_is_seeded_and_has_slopes_and_flats():
    assert vars(random_line(60, seed=1)) == vars(random_line(60, seed=1))
    heights = list(random_line(60, seed=1).values.values())
    assert len(heights) == 60
    assert {(b > a) - (b < a) for a, b in pairwise(heights)} == {-1, 0, 1}


@pytest.mark.parametrize(
    ("cooling", "third"),
    [
        (schedules.linear_cooling, 4),
        (schedules.geometric_cooling, 8 * 0.95**2),
        (schedules.logarithmic_cooling, 4),
    ],
)
def test_a_schedule_falls_from_its_start_to_exactly_0(cooling, third):
    temperatures = [cooling(8, 4)(t) for t in range(1, 7)]
    assert (temperatures[0], temperatures[2]) == pytest.approx((8, third))
    assert all(a > b for a, b in pairwise(temperatures[:5]))
    assert temperatures[4:] == [0, 0]


def test_stopping_conditions():
    problem = line([0, 1, 1, 2, 1, 2, 5])

    def first_stop(should_stop):
        return next(filter(should_stop, range(7)))

    assert first_stop(schedules.after_steps(4)) == 4
    assert first_stop(schedules.at_value(problem, 2)) == 3
    assert first_stop(schedules.without_improvement(problem, 2)) == 5
    assert first_stop(schedules.either(problem.is_goal, schedules.after_steps(2))) == 2
    assert first_stop(schedules.either(problem.is_goal, schedules.after_steps(9))) == 6


def test_a_route_problem():
    problem = RouteProblem({"S": {"G": 2, "A": 1}}, "S", ["G"], {"S": 2})
    assert (problem.successors("S"), problem.successors("G")) == (("G", "A"), ())
    assert (problem.cost("S", "A"), problem.heuristic("S"), problem.heuristic("A")) == (1, 2, 0)
    assert (problem.is_goal("G"), problem.is_goal("S")) == (True, False)


@given(st.integers(1, 8), st.integers(0, 999), st.booleans())
def test_random_routes_have_a_consistent_heuristic(n, seed, cycles):
    problem = random_routes(n, seed=seed, cycles=cycles)
    h = problem.heuristic
    assert [h(goal) for goal in problem.goals] == [0]
    for state, steps in problem.costs.items():
        for successor, cost in steps.items():
            assert cost > 0
            assert h(state) <= cost + h(successor)
            assert cycles or successor > state
