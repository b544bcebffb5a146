"""The graded tasks. A topic names a module here, in `reference` and in `student_template`."""

from collections.abc import Mapping
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .base import Task

TOPICS = {
    "propagation": "node_consistency revise ac1 ac3 forward_check mac",
    "global_constraints": "gac singleton_rule bounds_propagation",
    "consistency": "path_consistency is_k_consistent is_strongly_k_consistent",
    "ordering": "mrv mrv_degree lcv",
    "search": "generate_and_test backtracking_search backjumping_search domain_splitting",
    "trees": "tree_order backward_pass forward_pass tree_solve",
    "structure": "connected_components solve_by_components min_cycle_cutset cutset_conditioning",
    "path_search": "breadth_first_search depth_first_search iterative_deepening_search"
    " uniform_cost_search greedy_best_first_search astar_search",
    "climbing": "simple_hill_climbing hill_climbing stochastic_hill_climbing"
    " random_restart_hill_climbing",
    "escaping": "simulated_annealing tabu_search local_beam_search",
    "genetic": "random_selection reproduce mutate genetic_algorithm",
    "repair": "min_conflicts k_exchange_neighbors random_step one_stage_step two_stage_step"
    " local_search random_sampling greedy_descent",
}
TOPIC_OF = {name: topic for topic, names in TOPICS.items() for name in names.split()}


def task_named(name: str, conventions: Mapping[str, str]) -> "Task":
    """The task for that function. Only its own topic is imported."""
    from .base import Task

    import_module(f"{__name__}.{TOPIC_OF[name]}")
    return Task.named[name](conventions)
