from itertools import permutations, product

import networkx as nx
import pytest

from instances import InputError, generators, puzzles
from instances.catalog import FAMILIES, INSTANCES, load, load_one
from instances.plain import to_plain
from reference.ordering import mrv
from reference.propagation import forward_check
from reference.search import backtracking_search, backtracking_solutions

PLANTING = {
    "colouring": lambda **options: generators.random_colouring(6, **options),
    "binary": lambda **options: generators.random_binary(5, tightness=0.6, **options),
    "nary": lambda **options: generators.random_nary(5, tightness=0.7, **options),
    "tree": lambda **options: generators.random_tree(6, tightness=0.7, **options),
    "chain": lambda **options: generators.random_chain(6, tightness=0.7, **options),
    "sudoku": lambda **options: puzzles.random_sudoku(4, 8, pairwise=True, **options),
    "cryptarithm": lambda **options: puzzles.random_cryptarithm(5, **options),
    "job-shop": lambda **options: puzzles.random_job_shop(6, **options),
}


def graph(csp):
    found = nx.Graph(csp.arcs())
    found.add_nodes_from(csp.variables)
    return found


@pytest.mark.parametrize("family", PLANTING)
@pytest.mark.parametrize("solvable", [True, False])
def test_solvable_is_kept_to(family, solvable):
    for seed in range(10):
        csp = PLANTING[family](seed=seed, solvable=solvable)
        assert bool(backtracking_search(csp, mrv, None, forward_check)) == solvable


@pytest.mark.parametrize("name", FAMILIES)
def test_a_member_has_a_name_and_never_changes(name):
    for size in (FAMILIES[name].sizes[0], 2, 10):
        named = load_one(f"{name}-{size}-3")
        assert to_plain(named)[:2] == to_plain(FAMILIES[name].build(size, 3))[:2]
        assert named.name == f"{name}-{size}-3"


def test_graphs_have_their_stated_shapes():
    for seed in range(5):
        assert nx.is_planar(graph(load_one(f"map-30-{seed}")))
        assert nx.is_tree(graph(load_one(f"tree-12-{seed}")))
        assert nx.number_connected_components(graph(load_one(f"forest-12-{seed}"))) == 3
        assert len(nx.cycle_basis(graph(load_one(f"near-tree-12-{seed}")))) == 2
        assert nx.diameter(graph(load_one(f"chain-12-{seed}"))) == 11


def test_density_and_tightness_are_shares():
    csp = generators.random_binary(5, d=4, density=0.6, tightness=0.25)
    assert [len(table.rows) for table in csp.constraints] == [12] * 6


def test_both_sudoku_models_have_the_288_small_grids():
    assert len(puzzles.sudoku("." * 81, pairwise=True).constraints) == 810
    assert sum(1 for _ in backtracking_solutions(puzzles.sudoku("." * 16, pairwise=True))) == 288
    assert sum(1 for _ in backtracking_solutions(puzzles.sudoku("1234" + "." * 12))) == 288 / 24


@pytest.mark.parametrize("puzzle", ["A+A=B", "AB+BA=CC", "A+B+C=AB", "AB+C=A", "A+A=BCA", "A+B=A"])
def test_a_cryptarithm_is_the_sum_it_spells(puzzle):
    words = puzzle.replace("=", "+").split("+")
    letters = sorted(set("".join(words)))
    expected = []
    for digits in permutations(range(10), len(letters)):
        spelt = ["".join(str(digits[letters.index(c)]) for c in word) for word in words]
        numbers = list(map(int, spelt))
        if sum(numbers[:-1]) == numbers[-1] and spelt == list(map(str, numbers)):
            expected.append(digits)
    found = backtracking_solutions(load_one(puzzle.lower()))
    assert sorted(tuple(s[c] for c in letters) for s in found) == expected


def test_a_job_shop_keeps_order_machines_and_deadline():
    csp = puzzles.job_shop([[(0, 2), (1, 1)], [(1, 2)]], deadline=4)
    expected = [
        (a, b, c)
        for a, b, c in product(range(4), repeat=3)
        if a + 2 <= b and c + 2 <= 4 and b not in (c, c + 1)
    ]
    assert [tuple(s.values()) for s in backtracking_solutions(csp)] == expected


def test_names_are_forgiving():
    assert all(load(name)[0].variables for name in INSTANCES)
    assert load_one("8 Queens").name == load_one("queens_8").name == "queens-8"
    assert load_one("coloring-5", colors=2).domains["A"] == ("red", "green")


@pytest.mark.parametrize(
    ("name", "colors", "message"),
    [
        ("austrlia", None, "Did you mean australia"),
        ("quens-12", None, "Did you mean queens-12"),
        ("queens", None, "add a size"),
        ("queens-0", None, "from 1 to 200"),
        ("chain-99999999999", None, "from 1 to 200,000"),
        ("nowhere/map.toml", None, "no such file"),
        ("zzz", None, "cspgrade list"),
        ("queens-4", 3, "leave out --colors"),
        ("australia", 0, "from 1 to 1,000"),
    ],
)
def test_a_bad_name_is_explained(name, colors, message):
    with pytest.raises(InputError, match=message):
        load(name, colors)


def test_load_one_refuses_a_file_of_several(tmp_path):
    (tmp_path / "two.txt").write_text(("1" + "." * 15 + "\n") * 2)
    with pytest.raises(InputError, match="holds 2 problems"):
        load_one(tmp_path / "two.txt")
