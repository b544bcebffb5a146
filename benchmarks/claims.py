"""Reproduce the lectures' claims of scale, checking every solution."""

import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path

from . import critical_ratio, many_queens, run_times, structure
from .harness import Row, run_rows

ROWS: dict[str, Row] = {
    "backtracking": lambda options: many_queens.by_backtracking(),
    "ordering": lambda options: many_queens.by_ordering(),
    "min-conflicts": lambda options: many_queens.by_min_conflicts(),
    "tree": lambda options: structure.trees(),
    "parts": lambda options: structure.parts(),
    "critical-ratio": lambda options: critical_ratio.table(options.plots),
    "run-times": lambda options: run_times.table(options.plots),
}


def main(arguments: Sequence[str] | None = None) -> int:
    parser = ArgumentParser(prog="python -m benchmarks.claims", description=__doc__)
    parser.add_argument("--plots", type=Path, metavar="FOLDER", help="also draw the plots there")
    return run_rows(parser, ROWS, arguments)


if __name__ == "__main__":
    sys.exit(main())
