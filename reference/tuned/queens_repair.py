"""Min-conflicts on millions of queens, with a counter on each line in place of constraints.

A board lists each column's row, from 0.
"""

from random import Random
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Board: TypeAlias = NDArray[np.int32]
_PATIENCE = 100  # rounds in a row that place no queen


def greedy_board(n: int, rng: np.random.Generator) -> Board:
    """Deal the free rows to the waiting columns, keep the queens that are safe, and deal again.

    The few that never find a safe square take the rows that are left.
    """
    board, columns, rows = np.tile(np.arange(n, dtype=np.int32), (3, 1))
    taken = np.zeros(5 * n, dtype=bool)
    claimant = np.empty(5 * n, dtype=np.int32)
    idle = 0
    while len(columns) and idle < _PATIENCE:
        rng.shuffle(rows)
        diagonals = _lines(columns, rows, n)[1:]
        safe = np.flatnonzero(~taken[diagonals].any(axis=0))
        for diagonal in diagonals:  # of those dealt to one diagonal, one stays
            claimant[diagonal[safe]] = safe
            safe = safe[claimant[diagonal[safe]] == safe]
        taken[diagonals[:, safe]] = True
        board[columns[safe]] = rows[safe]
        columns, rows = np.delete(columns, safe), np.delete(rows, safe)
        idle = 0 if len(safe) else idle + 1
    board[columns] = rows
    return np.array(board)


def repair_queens(board: Board, max_steps: int, rng: Random) -> int | None:
    """Repair the board in place. The number of steps that solved it, or None.

    Given the same `rng`, it makes the very moves of `reference.repair.min_conflicts`.
    """
    n = len(board)
    lines = _lines(np.arange(n, dtype=np.int32), board, n)
    queens_on = np.zeros(5 * n, dtype=np.int32)
    np.add.at(queens_on, lines.ravel(), np.int32(1))
    # A step reads 3n counters, so they should be narrow. A best square has at most two attackers.
    queens_on = queens_on.astype(np.min_scalar_type(3 * max(int(queens_on.max()), 3)))
    suspects = np.arange(n)  # holds every queen that is attacked
    for step in range(max_steps):
        conflicted = suspects[(queens_on[lines[:, suspects]] > 1).any(axis=0)]
        if not len(conflicted):
            return step
        column = conflicted[rng.randrange(len(conflicted))]
        queens_on[lines[:, column]] -= 1
        across, rising, falling = (queens_on[first:][:n] for first in _lines(column, 0, n))
        attacks = across + rising + falling
        best = np.flatnonzero(attacks == attacks.min())
        board[column] = best[rng.randrange(len(best))]
        lines[:, column] = _lines(column, board[column], n)
        queens_on[lines[:, column]] += 1
        suspects = conflicted
        for direction in lines:
            if queens_on[direction[column]] > 1:
                suspects = np.union1d(suspects, np.flatnonzero(direction == direction[column]))
    return None


def _lines(columns: Board | int, rows: Board | int, n: int) -> Board:
    """The row and both diagonals through each square, numbered apart and all below 5n."""
    return np.array([rows, rows - columns + 2 * n, rows + columns + 3 * n], dtype=np.int32)
