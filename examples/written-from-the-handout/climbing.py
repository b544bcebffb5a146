"""Climbing: a student's solution."""

from random import Random

from instances.landscapes import Problem, State


def simple_hill_climbing(problem: Problem) -> State:
    state = problem.initial
    while True:
        for s in problem.successors(state):
            if problem.value(s) > problem.value(state):
                state = s
                break
        else:
            return state


def hill_climbing(problem: Problem) -> State:
    current = problem.initial
    while True:
        neighbours = list(problem.successors(current))
        if not neighbours:
            return current
        best = max(neighbours, key=problem.value)
        if problem.value(best) <= problem.value(current):
            return current
        current = best


def stochastic_hill_climbing(problem: Problem, max_steps: int, rng: Random) -> State:
    here = problem.initial
    for _ in range(max_steps):
        height = problem.value(here)
        uphill = [n for n in problem.successors(here) if problem.value(n) > height]
        if not uphill:
            break
        here = uphill[rng.randrange(len(uphill))]
    return here


def random_restart_hill_climbing(problem: Problem, runs: int, rng: Random) -> State:
    peaks = []
    for _ in range(runs):
        start = problem.random_state(rng)
        peaks.append(hill_climbing(problem.starting_at(start)))
        if problem.is_goal(peaks[-1]):
            break
    return max(peaks, key=problem.value)
