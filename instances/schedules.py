"""Cooling schedules for annealing and stopping conditions for tabu search.

Every schedule is at `start` when t = 1, and is exactly 0 after `steps` steps.
"""

from collections.abc import Callable
from itertools import count
from math import inf, log2
from typing import TypeAlias

from .landscapes import Problem, Schedule, State

Stop: TypeAlias = Callable[[State], bool]


def linear_cooling(start: float, steps: int) -> Schedule:
    """Falls by the same amount at each step."""
    return lambda t: start * (steps + 1 - t) / steps if t <= steps else 0


def geometric_cooling(start: float, steps: int, factor: float = 0.95) -> Schedule:
    """Is multiplied by `factor` at each step."""
    return lambda t: start * factor ** (t - 1) if t <= steps else 0


def logarithmic_cooling(start: float, steps: int) -> Schedule:
    """Falls as 1 / log(t + 1)."""
    return lambda t: start / log2(t + 1) if t <= steps else 0


def after_steps(steps: int) -> Stop:
    """Allows that many iterations. It counts its calls, so make a new one for each search."""
    calls = count()
    return lambda state: next(calls) >= steps


def at_value(problem: Problem, target: float) -> Stop:
    """Stops at a state that is at least that good."""
    return lambda state: problem.value(state) >= target


def without_improvement(problem: Problem, steps: int) -> Stop:
    """Stops when that many iterations in a row have set no record. Make one for each search."""
    record, waited = -inf, 0

    def should_stop(state: State) -> bool:
        nonlocal record, waited
        value = problem.value(state)
        record, waited = (value, 0) if value > record else (record, waited + 1)
        return waited >= steps

    return should_stop


def either(*conditions: Stop) -> Stop:
    """Stops when any of them does: `either(problem.is_goal, after_steps(100))`."""
    return lambda state: any(condition(state) for condition in conditions)
