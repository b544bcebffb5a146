"""Measure cspgrade and its peers in one run, against the targets."""

import sys
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Sequence

from . import against_aima, against_pytest, against_python_constraint, whole_class
from .harness import Row, run_rows

ROWS: dict[str, Row] = {
    "one-task": against_pytest.one_task,
    "every-task": against_pytest.every_task,
    "batch": whole_class.table,
    "aima": against_aima.table,
    "sudoku": against_python_constraint.table,
}


def main(arguments: Sequence[str] | None = None) -> int:
    parser = ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    parser.add_argument("--repeats", type=_count, default=5, help="runs to take the best of (5)")
    parser.add_argument("--aima", metavar="FOLDER", help="where aima-python is installed")
    parser.add_argument("--sudoku", metavar="FILE", help="9×9 grids; the first ten are solved")
    parser.add_argument(
        "--sizes",
        type=lambda text: sorted(map(_count, text.split(","))),
        default=[50, 500],
        metavar="A,B",
        help="how many submissions in each batch (50,500)",
    )
    return run_rows(parser, ROWS, arguments)


def _count(text: str) -> int:
    if not text.strip().isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


if __name__ == "__main__":
    sys.exit(main())
