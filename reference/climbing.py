"""Hill climbing."""

from random import Random
from typing import Literal

from instances.landscapes import Problem, State


def simple_hill_climbing(problem: Problem) -> State:
    """Move to the first successor that is better, until none is."""
    current = problem.initial
    while True:
        for successor in problem.successors(current):
            if problem.value(successor) > problem.value(current):
                current = successor
                break
        else:
            return current


def hill_climbing(problem: Problem) -> State:
    """Steepest ascent: move to the best successor, until it is no better."""
    current = problem.initial
    while True:
        neighbor = max(problem.successors(current), key=problem.value, default=current)
        if problem.value(neighbor) <= problem.value(current):
            return current
        current = neighbor


def stochastic_hill_climbing(
    problem: Problem,
    max_steps: int,
    rng: Random,
    *,
    stochastic: Literal["uphill", "any"] = "uphill",
) -> State:
    """At each step draw among the uphill successors, or among all and move only if it is uphill."""
    current = problem.initial
    for _ in range(max_steps):
        successors, height = problem.successors(current), problem.value(current)
        if stochastic == "uphill":
            successors = tuple(s for s in successors if problem.value(s) > height)
        if not successors:
            break
        drawn = rng.choice(successors)
        if problem.value(drawn) > height:
            current = drawn
    return current


def random_restart_hill_climbing(problem: Problem, runs: int, rng: Random) -> State:
    """Climb from up to `runs` random states. Return the first goal, or else the best peak."""
    peaks = []
    for _ in range(runs):
        peak = hill_climbing(problem.starting_at(problem.random_state(rng)))
        if problem.is_goal(peak):
            return peak
        peaks.append(peak)
    return max(peaks, key=problem.value)
