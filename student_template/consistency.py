"""Levels of consistency above arcs. Use the current `domains`, not csp.domains."""

from instances import CSP, Arc, Domains, Value


def path_consistency(csp: CSP, domains: Domains) -> dict[Arc, set[tuple[Value, Value]]] | None:
    """Narrow the pairs of values that every two variables of a binary problem may take.

    For each ordered pair (x, y) of different variables, constrained or not, start with the set of
    (a, b) from their domains that csp.allows. Remove (a, b) if some third variable z has no value c
    with (a, c) still in the set of (x, z) and (c, b) still in the set of (z, y). Go on until
    nothing changes.

    Return None if any set is empty. Otherwise return a dict from each (x, y), both ways round, to
    its set.
    """
    raise NotImplementedError


def is_k_consistent(csp: CSP, domains: Domains, k: int) -> bool:
    """Whether each consistent assignment to any k − 1 variables can be extended to each other one.

    An assignment is consistent if it breaks no constraint, of any size, whose variables it all
    assigns. So k = 1 asks that each variable has some value that its unary constraints allow. k is
    from 1 to the number of variables. A domain may be empty.
    """
    raise NotImplementedError


def is_strongly_k_consistent(csp: CSP, domains: Domains, k: int) -> bool:
    """Whether the problem is j-consistent, as in `is_k_consistent`, for every j from 1 to k."""
    raise NotImplementedError
