"""Local search on a CSP, whose constraints may have any number of variables.

No domain is empty, and every assignment is complete. A variable x is conflicted if it is in a
violated constraint, and its conflicts are csp.conflicts(x, assignment[x], assignment). A move is a
(variable, value) tuple whose value is in that variable's domain and is not its present one; there
always is a move to make. "At random" means that each choice is as likely as the next, and
independent of earlier ones. Where several choices are equally good, any is right.
"""

from random import Random

from instances import CSP, Assignment
from instances.landscapes import Move, Restart, Step


def min_conflicts(csp: CSP, current: Assignment, max_steps: int, rng: Random) -> Assignment | None:
    """Repair `current` in place, in at most `max_steps` steps.

    In a step, return `current` if it is a solution. Otherwise choose a conflicted variable at
    random, and give it a value with the fewest conflicts among its whole domain, which may be the
    value that it has. Return None when the steps are used up, leaving `current` as they left it. If
    the very last step reaches a solution, you may return either it or None.
    """
    raise NotImplementedError


def k_exchange_neighbors(csp: CSP, assignment: Assignment, k: int) -> list[Assignment]:
    """A list of every assignment that differs from this one in exactly k variables, k ≥ 1.

    Each stands once, in any order. The list is empty if there is none.
    """
    raise NotImplementedError


def random_step(csp: CSP, assignment: Assignment, rng: Random) -> Move:
    """One of all the moves, at random. Leave the assignment as it is."""
    raise NotImplementedError


def one_stage_step(csp: CSP, assignment: Assignment, rng: Random, noise: float = 0) -> Move:
    """The move after which the fewest constraints are violated, even if that is more than now.

    With probability `noise`, return one of all the moves at random instead. Leave the assignment as
    it is.
    """
    raise NotImplementedError


def two_stage_step(
    csp: CSP,
    assignment: Assignment,
    rng: Random,
    any_variable: float = 0,
    any_conflicted: float = 0,
    any_value: float = 0,
) -> Move:
    """A move, chosen variable first and value second. Leave the assignment as it is.

    With probability `any_variable` choose among all variables at random; with probability
    `any_conflicted`, among the conflicted ones at random; in all other calls choose the one with
    the most conflicts. Then, independently, among its values other than the present one: with
    probability `any_value` choose at random, and otherwise the one with the fewest conflicts.

    Every variable has at least two values, and some variable is conflicted.
    """
    raise NotImplementedError


def local_search(
    csp: CSP, step: Step, should_restart: Restart, tries: int, rng: Random
) -> Assignment | None:
    """The general scheme. Return the first solution met in `tries` tries, or None.

    A try starts by giving each variable a value from its domain at random. Then, for as long as the
    assignment is no solution and should_restart(assignment, steps) is false, make the move that
    step(csp, assignment, rng) returns. `steps` is the number of moves made so far in this try. If
    the assignment is then a solution, return it. Those calls to `step` are graded.
    """
    raise NotImplementedError


def random_sampling(csp: CSP, tries: int, rng: Random) -> Assignment | None:
    """Draw up to `tries` assignments at random. Return the first that is a solution, or None."""
    raise NotImplementedError


def greedy_descent(csp: CSP, tries: int, rng: Random) -> Assignment | None:
    """Descend from up to `tries` random assignments. Return the first solution reached, or None.

    A descent makes the move after which the fewest constraints are violated, for as long as that is
    strictly fewer than before.
    """
    raise NotImplementedError
