"""The solver behind `cspgrade solve` and python-constraint2, on Sudoku."""

from argparse import Namespace
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from constraint import AllDifferentConstraint, BacktrackingSolver, Problem

from instances.files import read
from instances.puzzles import sudoku, sudoku_cells, sudoku_units
from reference.tuned.solver import decide

from .checkers import check_sudoku, require
from .harness import COMPARED, Unavailable, compared, markdown, timed

_CELLS = sudoku_cells(9)


def table(options: Namespace) -> str:
    """CPU time, with building the model. The peer takes so long that it runs once, and so do we."""
    if not options.sudoku:
        raise Unavailable("name a file of 9×9 grids with --sudoku FILE")
    problems = read(options.sudoku)[:10]
    if any(list(csp.variables) != _CELLS for csp in problems):
        raise Unavailable(f"{options.sudoku} holds something other than 9×9 Sudoku grids")
    grids = [[int(d[0]) if len(d) == 1 else 0 for d in csp.domains.values()] for csp in problems]
    line = compared(_seconds(_ours, grids), _seconds(_theirs, grids), at_most=0.2)
    headers = ["Work", "cspgrade", "python-constraint2", *COMPARED]
    return markdown(headers, [[f"{len(grids)} grids", *line]])


def _seconds(
    solve: Callable[[list[int]], Mapping[Any, Any] | None], grids: Sequence[list[int]]
) -> float:
    solutions, seconds = timed(lambda: list(map(solve, grids)))
    for number, (grid, solution) in enumerate(zip(grids, solutions), 1):
        require(solution, f"no solution of grid {number} was found")
        check_sudoku(grid, [(solution or {})[x] for x in _CELLS])
    return seconds


def _ours(grid: list[int]) -> Mapping[Any, Any] | None:
    return decide(sudoku("".join(map(str, grid)))).solution


def _theirs(grid: list[int]) -> Any:
    problem = Problem(BacktrackingSolver())  # far faster to a first solution than its default
    for x, given in zip(_CELLS, grid):
        problem.addVariable(x, [given] if given else list(range(1, 10)))
    for unit in sudoku_units(9):
        problem.addConstraint(AllDifferentConstraint(), unit)
    return problem.getSolution()
