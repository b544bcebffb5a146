"""The cost of min-conflicts against the ratio of constraints to variables."""

from collections.abc import Iterable
from itertools import islice
from math import comb, nan
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np

from instances import CSP
from instances.generators import random_binary
from reference.repair import min_conflicts
from reference.tuned.solver import decide

from .checkers import check_tables
from .harness import markdown
from .plots import two_panels

_RATIOS = (1, 2, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 9, 12)
_MOST_STEPS = 10_000
_FEWEST_PROBLEMS = 5  # that a median is worth showing for


class Point(NamedTuple):
    ratio: float
    solvable: float  # the share of the random problems that have a solution
    steps: list[int]  # on some of those
    planted_steps: list[int]  # on problems built round a hidden solution


def table(
    plots: Path | None, n: int = 30, ratios: Iterable[float] = _RATIOS, runs: int = 21
) -> str:
    points = [point(n, ratio, runs) for ratio in ratios]
    if plots:
        _draw(points, plots / "critical-ratio.png")
    lines = [
        [f"{p.ratio:g}", f"{p.solvable:.0%}", _median(p.steps), _median(p.planted_steps)]
        for p in points
    ]
    headers = ["Ratio", "Solvable", "Median steps, if solvable", "Median steps, planted"]
    return markdown(headers, lines)


def point(n: int, ratio: float, runs: int) -> Point:
    """Four values a variable; each constraint forbids four of its sixteen pairs."""
    density = ratio * n / comb(n, 2)
    drawn = [random_binary(n, 4, density, 0.25, seed) for seed in range(5 * runs)]
    solvable = [csp for csp in drawn if decide(csp).status == "sat"]
    planted = (random_binary(n, 4, density, 0.25, seed, solvable=True) for seed in range(runs))
    rng = Random(0)
    steps = [[_steps(csp, rng) for csp in islice(kind, runs)] for kind in (solvable, planted)]
    return Point(ratio, len(solvable) / len(drawn), *steps)


def _steps(csp: CSP, rng: Random) -> int:
    """Min-conflicts can stay in a local minimum for ever, so it restarts every 5n steps."""
    for step in range(_MOST_STEPS):
        if step % (5 * len(csp.variables)) == 0:
            current = {x: rng.choice(values) for x, values in csp.domains.items()}
        if min_conflicts(csp, current, 1, rng):
            check_tables(csp, current)
            return step
    return _MOST_STEPS


def _quartiles(steps: list[int]) -> list[float]:
    if len(steps) < _FEWEST_PROBLEMS:
        return [nan] * 3
    return list(np.quantile(steps, [0.25, 0.5, 0.75], method="higher"))


def _median(steps: list[int]) -> object:
    if len(steps) < _FEWEST_PROBLEMS:
        return ""
    middle = int(_quartiles(steps)[1])
    return middle if middle < _MOST_STEPS else f"over {_MOST_STEPS:,}"


def _draw(points: list[Point], path: Path) -> None:
    ratios, solvable, steps, planted = zip(*points)
    with two_panels(path) as (left, right):
        left.plot(ratios, solvable, "o-", label="random problems")
        left.set(xlabel="constraints / variables", ylabel="share with a solution")
        for label, series in (("random, if solvable", steps), ("planted solution", planted)):
            low, middle, high = zip(*map(_quartiles, series))
            right.plot(ratios, middle, "o-", label=label)
            right.fill_between(ratios, low, high, alpha=0.2)
        right.axhline(_MOST_STEPS, color="grey", linestyle=":", label="given up")
        right.set(
            xlabel="constraints / variables", ylabel="steps (median, quartiles)", yscale="log"
        )
