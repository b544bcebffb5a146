"""How many queens each method can place."""

import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from random import Random
from resource import RUSAGE_SELF, getrusage
from statistics import median_low
from time import perf_counter, process_time

import numpy as np

from instances.generators import queens
from reference.search import backtracking_search
from reference.tuned.queens_repair import greedy_board, repair_queens
from reference.tuned.queens_search import Run, queens_by_ordering, queens_in_order

from .checkers import check_queens, require
from .harness import MEGABYTE, markdown, timed, verdict

_VALUES = {"lcv": "LCV", "first": "lowest row", "middle": "middle out", "any": "random"}


def by_backtracking(
    sizes: Iterable[int] = range(18, 33), plain: Iterable[int] = (25,), most: int = 10_000_000
) -> str:
    """The tuned path counts the nodes at each size; the plain reference solves some too."""
    lines = []
    for n in sizes:
        run, seconds = timed(partial(queens_in_order, n, most))
        line = [n, run.nodes if _solved(run, n) else f"over {most:,}", f"{seconds:.2f} s", ""]
        if n in plain:
            solution, seconds = timed(partial(backtracking_search, queens(n)))
            board = [int(row) - 1 for row in (solution or {}).values()]
            check_queens(board, n)
            require(board == run.board, "the plain and the tuned search found different boards")
            line[-1] = f"{seconds:.1f} s"
        lines.append(line)
    return markdown(["Queens", "Nodes", "Bitsets", "Plain reference"], lines)


def by_ordering(n: int = 1000, seeds: int = 20) -> str:
    """Forward checking and MRV with each order of values. A run is given up after 5n nodes."""
    rngs, lines = partial(map, np.random.default_rng, range(seeds)), []
    for values, label in _VALUES.items():
        search = partial(queens_by_ordering, n, values, 5 * n)
        lines.append(_summary(f"{label}, ties to the first", search, [None], n))
        lines.append(_summary(f"{label}, random ties", search, rngs(), n))
    restarting = partial(_with_restarts, n, "lcv")
    lines.insert(2, _summary("LCV, random ties, restarts", restarting, rngs(), n))
    return markdown(["Values", "Solved", "Median nodes", "Most nodes", "Mean time"], lines)


def _with_restarts(n: int, values: str, rng: np.random.Generator) -> Run:
    """Start again after 1.2n nodes: a run that has not ended by then seldom ends soon."""
    nodes = 0
    for _ in range(100):
        run = queens_by_ordering(n, values, n + n // 5, rng)
        nodes += run.nodes
        if run.board:
            break
    return Run(run.board, nodes)


def _summary(
    label: str, search: Callable[..., Run], rngs: Iterable[object], n: int
) -> list[object]:
    runs, seconds = timed(lambda: list(map(search, rngs)))
    nodes = [run.nodes for run in runs if _solved(run, n)]
    spread = [median_low(nodes), max(nodes)] if nodes else ["", ""]
    return [label, f"{len(nodes)} of {len(runs)}", *spread, f"{seconds / len(runs):.2f} s"]


def _solved(run: Run, n: int) -> bool:
    if run.board is not None:
        check_queens(run.board, n)
    return run.board is not None


def by_min_conflicts(
    greedy: Iterable[int] = (10**3, 10**4, 10**5, 10**6, 10**7),
    at_random: Iterable[int] = (10**3, 10**4),
) -> str:
    """Each run has a fresh process, whose time and peak memory include the check."""
    runs = [(n, "random") for n in at_random] + [(n, "greedy") for n in greedy]
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        lines = [pool.submit(_repaired, *run).result() for run in runs]
    headers = ["Queens", "Start", "Repairs", "Time", "CPU time", "Peak memory", "< 60 s, 2 GB"]
    return markdown(headers, lines)


def _repaired(n: int, start: str) -> list[object]:
    wall, cpu, rng = perf_counter(), process_time(), np.random.default_rng(0)
    board = greedy_board(n, rng) if start == "greedy" else rng.integers(n, size=n, dtype=np.int32)
    steps = repair_queens(board, 1000 + 10 * n, Random(0))
    check_queens(board, n)
    wall, cpu = perf_counter() - wall, process_time() - cpu
    peak = getrusage(RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / MEGABYTE
    met = verdict(wall < 60 and peak < 2000)
    return [n, start, steps, f"{wall:.2f} s", f"{cpu:.2f} s", f"{peak:.0f} MB", met]
