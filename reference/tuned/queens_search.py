"""Backtracking on n queens. It visits the same tree as `reference.search`, with no constraints.

A board lists each column's row, from 0. A node is one queen placed.
"""

from collections.abc import Callable, Iterator
from math import inf
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Numbers: TypeAlias = NDArray[np.int64]
# Is given the rows left to a column, how many squares each would rule out, and n. Low goes first.
Preference: TypeAlias = Callable[[Numbers, Numbers, int], Numbers]

PREFERENCES: dict[str, Preference] = {
    "first": lambda rows, ruled_out, n: rows,
    "lcv": lambda rows, ruled_out, n: ruled_out,
    "middle": lambda rows, ruled_out, n: abs(2 * rows - (n - 1)),
    "any": lambda rows, ruled_out, n: 0 * rows,
}


class Run(NamedTuple):
    board: list[int] | None  # None if there is none, or if the nodes ran out
    nodes: int


def queens_in_order(n: int, max_nodes: float = inf) -> Run:
    """Plain backtracking: columns and rows in order. Attacked rows are bitsets."""
    every_row = untried = (1 << n) - 1
    across = rising = falling = nodes = 0
    stack: list[tuple[int, int, int, int, int]] = []
    while across != every_row:
        if untried and nodes < max_nodes:
            row = untried & -untried
            nodes += 1
            stack.append((row, untried ^ row, across, rising, falling))
            across, rising, falling = across | row, (rising | row) << 1, (falling | row) >> 1
            untried = every_row & ~(across | rising | falling)
        elif stack:
            _, untried, across, rising, falling = stack.pop()
        else:
            return Run(None, nodes)
    return Run([row.bit_length() - 1 for row, *_ in stack], nodes)


def queens_by_ordering(
    n: int, values: str, max_nodes: float = inf, rng: np.random.Generator | None = None
) -> Run:
    """Forward checking, MRV and one of the PREFERENCES. Without `rng`, ties go to the first."""
    squares, board, nodes = _OpenSquares(n), [0] * n, 0
    unassigned = np.ones(n, dtype=bool)

    def shuffled(options: Numbers) -> Numbers:
        return options if rng is None else rng.permutation(options)

    def children() -> Iterator[bool]:
        """Places a queen in each way in turn, and says whether every column has a square left."""
        columns = shuffled(np.flatnonzero(unassigned))
        column = columns[squares.in_column[columns].argmin()]
        rows = shuffled(np.flatnonzero(squares.is_open[column]))
        own = np.full_like(rows, column), rows
        unassigned[column] = False
        squares.change(*own, by=-1)
        ranks = PREFERENCES[values](rows, squares.seen_from(column, rows), n)
        for row in rows[ranks.argsort(kind="stable")]:
            board[column] = int(row)
            attacked = squares.attacked_from(column, row)
            squares.change(*attacked, by=-1)
            yield bool(squares.in_column[unassigned].all())
            squares.change(*attacked, by=1)
        squares.change(*own, by=1)
        unassigned[column] = True

    stack = [children()]
    while stack and nodes < max_nodes:
        alive = next(stack[-1], None)
        if alive is None:
            stack.pop()
            continue
        nodes += 1
        if len(stack) == n:
            return Run(board, nodes)
        if alive:
            stack.append(children())
    return Run(None, nodes)


class _OpenSquares:
    """The domains of the unassigned columns, with a count of their squares on every line."""

    def __init__(self, n: int) -> None:
        self.n = n
        self.is_open = np.ones((n, n), dtype=bool)
        self.in_column, self.in_row = np.full((2, n), n)
        self.rising, self.falling = np.tile(n - abs(np.arange(1 - n, n)), (2, 1))

    def change(self, columns: Numbers, rows: Numbers, by: int) -> None:
        self.is_open[columns, rows] = by > 0
        np.add.at(self.in_column, columns, by)
        np.add.at(self.in_row, rows, by)
        np.add.at(self.rising, rows - columns + self.n - 1, by)
        np.add.at(self.falling, rows + columns, by)

    def seen_from(self, column: int, rows: Numbers) -> Numbers:
        seen: Numbers = self.rising[rows - column + self.n - 1] + self.falling[rows + column]
        seen += self.in_row[rows]
        return seen

    def attacked_from(self, column: int, row: int) -> tuple[Numbers, Numbers]:
        others = np.flatnonzero(self.in_column)
        columns = np.concatenate([others] * 3)
        rows = np.concatenate([row + slope * (others - column) for slope in (-1, 0, 1)])
        hit = (rows >= 0) & (rows < self.n) & self.is_open[columns, rows % self.n]
        return columns[hit], rows[hit]
