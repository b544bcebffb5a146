"""What every benchmark needs: a clock, a counter of checks, a table and a command line."""

import gc
import os
import platform
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Mapping, Sequence
from math import inf
from resource import RUSAGE_CHILDREN, getrusage
from time import process_time
from typing import Any, TypeAlias, TypeVar

import psutil
from tabulate import tabulate

from instances import CSP, InputError

from .checkers import WrongAnswer

Result = TypeVar("Result")
Row: TypeAlias = Callable[[Namespace], str]
COMPARED = ["Ratio", "Target", "Verdict"]
MEGABYTE = 10**6


class Unavailable(Exception):
    """A row lacks something that it needs. The message says how to supply it."""


class OutOfChecks(Exception):
    """A counted problem has had all the tests that it allows."""


class Counted:
    """`csp` is the given problem, with each test of a constraint counted in `checks`."""

    def __init__(self, csp: CSP, most: float = inf) -> None:
        self.checks = 0

        def counting(test: Callable[..., bool]) -> Callable[..., bool]:
            def counted(*values: Any) -> bool:
                if self.checks >= most:
                    raise OutOfChecks
                self.checks += 1
                return test(*values)

            return counted

        self.csp = CSP(csp.domains, (c.tested_by(counting(c.test)) for c in csp.constraints))


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    """The result, and the CPU seconds that it took."""
    gc.collect()
    start = process_time()
    return work(), process_time() - start


def children_cpu() -> float:
    """The CPU seconds so far of every process that has been waited for."""
    return sum(getrusage(RUSAGE_CHILDREN)[:2])


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def compared(ours: float, theirs: float, at_most: float) -> list[str]:
    """Both times, then the cells under COMPARED."""
    met = verdict(ours <= at_most * theirs)
    return [f"{ours:.3f} s", f"{theirs:.3f} s", f"{ours / theirs:#.3g}", f"≤ {at_most:g}", met]


def markdown(headers: Sequence[str], lines: Iterable[Sequence[object]]) -> str:
    """A table that can be pasted into the docs. Whole numbers get their commas."""
    cells = [[f"{cell:,}" if isinstance(cell, int) else cell for cell in line] for line in lines]
    return tabulate(cells, headers, tablefmt="github", disable_numparse=True)


def run_rows(
    parser: ArgumentParser, rows: Mapping[str, Row], arguments: Sequence[str] | None
) -> int:
    """Print the rows asked for. 1 if an answer was wrong, 2 if a row could not run, else 0."""
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"{', '.join(rows)}; default: all")
    options = parser.parse_intermixed_args(arguments)
    if unknown := [name for name in options.rows if name not in rows]:
        parser.error(f"{unknown[0]!r} is no row: choose from {', '.join(rows)}")
    memory = psutil.virtual_memory().total / 1000 / MEGABYTE
    print(f"{os.cpu_count()} cores ({platform.machine()}), {memory:.0f} GB,", end=" ")
    print(f"Python {platform.python_version()}, load {psutil.getloadavg()[0]:.1f} at the start")
    statuses = []
    for name in options.rows or rows:
        try:
            print(f"\n## {name}\n\n{rows[name](options)}", flush=True)
        except WrongAnswer as error:
            print(f"\n{name}: wrong answer: {error}", file=sys.stderr)
            statuses.append(1)
        except (Unavailable, InputError) as error:
            print(f"\n{name}: not measured: {error}", file=sys.stderr)
            statuses.append(2)
    return min(statuses, default=0)
