from random import Random

import numpy as np
import pytest

from instances.generators import queens
from instances.landscapes import attacking_pairs
from reference.ordering import lcv, mrv
from reference.propagation import forward_check
from reference.repair import min_conflicts
from reference.search import backtracking_search
from reference.tuned.queens_repair import greedy_board, repair_queens
from reference.tuned.queens_search import PREFERENCES, queens_by_ordering, queens_in_order


def plain_run(n, select=None, order=None, inference=lambda *args: True):
    """The plain search's board and nodes: it calls its inference once for each queen placed."""
    csp, placed = queens(n), []

    def counting(*args):
        placed.append(1)
        return inference(*args)

    solution = backtracking_search(csp, select, order, counting)
    return solution and [solution[x] - 1 for x in csp.variables], len(placed)


def middle_out(csp, domains, var, assignment):
    return sorted(domains[var], key=lambda row: abs(row - (len(csp.variables) + 1) / 2))


@pytest.mark.parametrize("n", range(1, 14))
def test_bitsets_visit_the_plain_tree(n):
    assert queens_in_order(n) == plain_run(n)


@pytest.mark.parametrize("n", [*range(1, 13), 16, 20])
@pytest.mark.parametrize(
    ("values", "order"), [("first", None), ("any", None), ("lcv", lcv), ("middle", middle_out)]
)
def test_counters_visit_the_plain_tree(n, values, order):
    assert queens_by_ordering(n, values) == plain_run(n, mrv, order, forward_check)


@pytest.mark.parametrize("values", PREFERENCES)
def test_random_ties_give_different_solutions(values):
    runs = [queens_by_ordering(12, values, rng=np.random.default_rng(seed)) for seed in range(5)]
    assert all(len(run.board) == 12 and attacking_pairs(run.board) == 0 for run in runs)
    assert len({tuple(run.board) for run in runs}) > 1


@pytest.mark.parametrize(
    "search", [queens_in_order, lambda n, *limit: queens_by_ordering(n, "first", *limit)]
)
def test_the_limit_on_nodes_is_exact(search):
    board, nodes = search(8)
    assert search(8, nodes) == (board, nodes)
    assert search(8, nodes - 1) == (None, nodes - 1)


@pytest.mark.parametrize("n", [1, 2, 3, 4, 6, 8, 15])
@pytest.mark.parametrize("seed", range(4))
def test_repair_makes_the_plain_moves(n, seed):
    csp, start = queens(n), Random(seed).choices(range(n if seed else 1), k=n)
    for steps in (0, 1, 2, 5, 60):
        current = {x: row + 1 for x, row in zip(csp.variables, start)}
        board = np.array(start, dtype=np.int32)
        solved = min_conflicts(csp, current, steps, Random(seed)) is not None
        assert (repair_queens(board, steps, Random(seed)) is not None) == solved
        assert [row - 1 for row in current.values()] == board.tolist()


@pytest.mark.parametrize("n", [1, 2, 3, 8, 500])
def test_a_greedy_board_uses_each_row_once_and_has_few_attacks(n):
    board = greedy_board(n, np.random.default_rng(0)).tolist()
    assert sorted(board) == list(range(n))
    assert attacking_pairs(board) < 30  # a random permutation of 500 has about 330


def test_repair_counts_more_queens_on_a_line_than_a_byte_holds():
    board = np.zeros(257, dtype=np.int32)
    assert repair_queens(board, 5000, Random(0)) >= 256
    assert attacking_pairs(board.tolist()) == 0
