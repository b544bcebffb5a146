from random import Random
from statistics import mean

import pytest

from instances.landscapes import Landscape, Queens, line
from reference.climbing import (
    hill_climbing,
    random_restart_hill_climbing,
    simple_hill_climbing,
    stochastic_hill_climbing,
)

FORK = Landscape(
    {"S": 1, "down": 0, "up": 2, "top": 3, "tie": 3}, {"S": ["down", "up", "top", "tie"]}, "S"
)


def test_simple_climbing_takes_the_first_better_and_steepest_the_first_best():
    assert (simple_hill_climbing(FORK), hill_climbing(FORK)) == ("up", "top")


@pytest.mark.parametrize("climb", [simple_hill_climbing, hill_climbing])
def test_a_shoulder_stops_the_climb(climb):
    assert climb(line([0, 1, 2, 2, 9])) == 2


@pytest.mark.parametrize(
    ("form", "ends"), [("uphill", {"up", "top", "tie"}), ("any", {"S", "up", "top", "tie"})]
)
def test_one_stochastic_step(form, ends):
    rng = Random(0)
    assert {stochastic_hill_climbing(FORK, 1, rng, stochastic=form) for _ in range(100)} == ends


def test_restarts_find_the_goal_or_else_the_best_peak():
    peaks = line([5, 0, 7, 0, 6])
    assert random_restart_hill_climbing(peaks, 50, Random(0)) == 2
    peaks.goals = ()
    assert random_restart_hill_climbing(peaks, 50, Random(0)) == 2


def test_the_lectures_local_minimum_is_not_left():
    board = (7, 2, 6, 3, 1, 4, 0, 5)
    assert hill_climbing(Queens(8, board)) == board


class ShuffledQueens(Queens):
    """The first best of shuffled successors is a random best."""

    def __init__(self, rng):
        super().__init__(8, [rng.randrange(8) for _ in range(8)])
        self.rng, self.steps = rng, -1

    def successors(self, state):
        self.steps += 1
        return tuple(self.rng.sample(super().successors(state), 56))


def test_steepest_ascent_solves_14_percent_in_4_steps_and_sticks_in_3():
    rng, steps = Random(0), {True: [], False: []}
    for _ in range(800):
        problem = ShuffledQueens(rng)
        solved = problem.is_goal(hill_climbing(problem))
        steps[solved].append(problem.steps)
    assert len(steps[True]) / 800 == pytest.approx(0.14, abs=0.037)  # three standard errors
    assert (round(mean(steps[True])), round(mean(steps[False]))) == (4, 3)
