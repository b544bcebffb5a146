"""Escaping: a student's solution."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from random import Random

from instances.landscapes import Problem, Schedule, State


def simulated_annealing(problem: Problem, schedule: Schedule, rng: Random) -> State:
    current = problem.initial
    t = 1
    while True:
        temp = schedule(t)
        options = list(problem.successors(current))
        if temp == 0 or not options:
            return current
        nxt = rng.choice(options)
        delta = problem.value(nxt) - problem.value(current)
        if delta > 0 or rng.random() < math.exp(delta / temp):
            current = nxt
        t += 1


def tabu_search(
    problem: Problem, should_stop: Callable[[State], bool], max_tabu_size: int
) -> State:
    state = problem.initial
    tabu = deque(maxlen=max_tabu_size)
    while not should_stop(state):
        succs = list(problem.successors(state))
        if not succs:
            break
        candidate = succs[0]
        for s in succs:
            if s not in tabu and problem.value(s) > problem.value(candidate):
                candidate = s
        if problem.value(candidate) <= problem.value(state):
            tabu.append(candidate)
        state = candidate
    return state


def local_beam_search(problem: Problem, states: Sequence[State], max_steps: int) -> State:
    k = len(states)
    beam = list(states)
    for _ in range(max_steps):
        if any(problem.is_goal(b) for b in beam):
            break
        children = [c for b in beam for c in problem.successors(b)]
        if not children:
            break
        pool = set(beam + children)
        beam = sorted(pool, key=problem.value, reverse=True)[:k]
    return max(beam, key=problem.value)
