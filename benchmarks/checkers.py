"""Checks of answers that share no code with what found them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from instances import CSP, Table


class WrongAnswer(Exception):
    """A figure for a wrong answer would mean nothing."""


def require(condition: object, complaint: str) -> None:
    """Like `assert`, but `python -O` cannot turn it off."""
    if not condition:
        raise WrongAnswer(complaint)


def check_queens(board: ArrayLike | None, n: int) -> None:
    """`board` lists each column's row, from 0. Sorting shows any line that is used twice."""
    rows, columns = np.asarray(board), np.arange(n)
    require(rows.shape == (n,), f"there are not {n} queens")
    require(rows.min() >= 0 and rows.max() < n, "a queen is off the board")
    for slope in (-1, 0, 1):
        require(np.diff(np.sort(rows + slope * columns)).all(), "two queens attack each other")


def check_tables(csp: CSP, solution: Mapping[Any, Any] | None) -> None:
    """Reads each table's rows, and never calls its test."""
    values = solution or {}
    require(set(values) == set(csp.variables), f"{csp} has variables without a value")
    require(all(values[x] in csp.domains[x] for x in values), "a value is outside its domain")
    for c in csp.constraints:
        row = tuple(values[x] for x in c.scope)
        require(isinstance(c, Table) and (row in c.rows) == c.allowed, f"{row} breaks a table")


def check_sudoku(givens: Sequence[int], cells: Sequence[int]) -> None:
    """Both list a 9×9 grid row by row. A blank is 0."""
    require(all(given in (0, cell) for given, cell in zip(givens, cells)), "a given was changed")
    grid = np.reshape(cells, (9, 9))
    boxes = grid.reshape(3, 3, 3, 3).swapaxes(1, 2).reshape(9, 9)
    require((np.sort([grid, grid.T, boxes]) == np.arange(1, 10)).all(), "a unit lacks a digit")
