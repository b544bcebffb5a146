import pytest

from instances.routes import RouteProblem
from reference import path_search

COSTS = {
    "S": {"A": 1, "B": 9, "D": 5},
    "A": {"C": 1},
    "B": {"G": 9},
    "C": {"G": 1},
    "D": {"G": 5},
}


@pytest.mark.parametrize("graph", [True, False])
@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("breadth_first_search", "SBG"),
        ("iterative_deepening_search", "SBG"),
        ("depth_first_search", "SACG"),
        ("greedy_best_first_search", "SDG"),
        ("uniform_cost_search", "SACG"),
        ("astar_search", "SACG"),
    ],
)
def test_each_search_finds_its_own_path(name, path, graph):
    problem = RouteProblem(COSTS, "S", "G", {"A": 2, "B": 2, "C": 1, "D": 1})
    assert getattr(path_search, name)(problem, graph) == list(path)


@pytest.mark.parametrize("search", [path_search.uniform_cost_search, path_search.astar_search])
def test_the_goal_is_tested_on_expansion(search):
    assert search(RouteProblem({"S": {"G": 9, "A": 1}, "A": {"G": 1}}, "S", "G")) == list("SAG")


def test_only_tree_search_survives_an_admissible_but_inconsistent_heuristic():
    costs = {"S": {"A": 1, "B": 1}, "A": {"C": 1}, "B": {"C": 2}, "C": {"G": 3}}
    problem = RouteProblem(costs, "S", "G", {"A": 4, "B": 1, "C": 1})
    assert path_search.astar_search(problem, graph=False) == list("SACG")
    assert path_search.astar_search(problem, graph=True) == list("SBCG")
