from random import Random

import pytest

from instances import CSP, relation
from instances.generators import colouring, queens
from reference import repair

# With every vertex 0, the hub H is in three conflicts and Z in none.
STAR = colouring("ABCHZ", ["HA", "HB", "HC"], [0, 1])
ZEROS = dict.fromkeys(STAR.variables, 0)


def test_min_conflicts_repairs_eight_queens_in_place():
    csp, rng, solved = queens(8), Random(0), 0
    for _ in range(10):
        board = dict.fromkeys(csp.variables, 1)
        if (found := repair.min_conflicts(csp, board, 200, rng)) is not None:
            assert found is board
            solved += csp.is_solution(board)
    assert solved > 5  # it can stick in a local minimum


@pytest.mark.parametrize(("steps", "reported"), [(1, False), (2, True)])
def test_as_printed_a_solution_on_the_last_step_is_a_failure(steps, reported):
    csp, current = colouring("AB", ["AB"], [0, 1]), {"A": 0, "B": 0}
    assert (repair.min_conflicts(csp, current, steps, Random(0)) is not None) == reported
    assert csp.is_solution(current)


@pytest.mark.parametrize(
    ("step", "rates", "moved"),
    [
        (repair.random_step, {}, "ABCHZ"),
        (repair.one_stage_step, {}, "H"),
        (repair.one_stage_step, {"noise": 1}, "ABCHZ"),
        (repair.two_stage_step, {}, "H"),
        (repair.two_stage_step, {"any_conflicted": 1}, "ABCH"),
        (repair.two_stage_step, {"any_variable": 1}, "ABCHZ"),
    ],
)
def test_which_moves_a_step_policy_makes(step, rates, moved):
    rng = Random(0)
    assert {step(STAR, ZEROS, rng, **rates) for _ in range(100)} == {(x, 1) for x in moved}


@pytest.mark.parametrize("step", [repair.random_step, repair.one_stage_step, repair.two_stage_step])
def test_the_scheme_gives_up_when_there_is_no_move(step):
    csp = CSP({"A": [1], "B": [1]}, [relation("A", "!=", "B")])
    assert repair.local_search(csp, step, lambda *_: False, 3, Random(0)) is None


@pytest.mark.parametrize("search", [repair.greedy_descent, repair.random_sampling])
def test_both_extremes_solve_an_easy_problem_and_give_up_on_an_impossible_one(search):
    assert STAR.is_solution(search(STAR, 200, Random(0)))
    assert search(queens(3), 20, Random(0)) is None


def test_sizes_of_k_exchange_neighbourhoods():
    csp = queens(4)
    board = dict.fromkeys(csp.variables, 1)
    assert [len(repair.k_exchange_neighbors(csp, board, k)) for k in (1, 2)] == [4 * 3, 6 * 9]
