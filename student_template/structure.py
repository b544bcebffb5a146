"""Taking a problem apart. In the constraint graph, x is joined to each of csp.neighbors(x).

No domain starts empty, and a problem with no variables has the solution {}.
"""

from collections.abc import Callable, Collection

from instances import CSP, Assignment, Variable

from .trees import tree_solve


def connected_components(csp: CSP) -> list[list[Variable]]:
    """A list of the variables in each connected part of the constraint graph, all in any order."""
    raise NotImplementedError


def solve_by_components(csp: CSP, solve: Callable[[CSP], Assignment | None]) -> Assignment | None:
    """Solve each connected component by itself. Return the joined answers, or None.

    Call `solve` once for each component, in any order, even one of a single variable. Give it the
    problem on just those variables, which csp.with_domains makes. Those calls are graded. If one
    returns None, so do you, at once if you like.
    """
    raise NotImplementedError


def min_cycle_cutset(csp: CSP) -> list[Variable]:
    """A smallest list of variables whose removal leaves the constraint graph with no cycle.

    What remains need not be connected. If several lists are as small, any is right. There are at
    most 11 variables, so trying subsets is fast enough.
    """
    raise NotImplementedError


def cutset_conditioning(csp: CSP, cutset: Collection[Variable]) -> Assignment | None:
    """Solve a problem that is a forest without `cutset`. Return a solution, or None.

    For each consistent assignment to the cutset, narrow the other domains to the values that agree
    with it, and solve the forest that remains by the tree algorithm, unless a domain is now empty.
    Constraints have one or two variables. The cutset may be empty, or larger than it need be.

    Your constraint checks are graded: for each assignment to the cutset, each pair of values is
    checked at most 6 times, so do not backtrack in the forest.
    """
    raise NotImplementedError
