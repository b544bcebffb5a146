"""Problems whose constraint graph has no cycle."""

from instances import CSP, Assignment, Domains, InputError, TreeOrder, Variable

from .propagation import node_consistency, revise


def tree_order(csp: CSP, root: Variable) -> TreeOrder:
    """(variable, parent) for root's component, parents first. A cycle is an InputError."""
    order: TreeOrder = [(root, None)]
    parents = dict(order)
    for x, parent in order:  # grows as it is read
        for y in csp.neighbors(x):
            if y != parent:
                if y in parents:
                    raise InputError(f"not a tree: it has the cycle {_cycle(parents, x, y)}")
                parents[y] = x
                order.append((y, x))
    return order


def _cycle(parents: dict[Variable, Variable], x: Variable, y: Variable) -> str:
    left, right = [x], [y]
    for path in (left, right):
        while parents[path[-1]] is not None:
            path.append(parents[path[-1]])
    while left[-2:-1] == right[-2:-1]:
        del left[-1], right[-1]
    return " – ".join(map(str, left[::-1] + right))


def backward_pass(csp: CSP, domains: Domains, order: TreeOrder) -> bool:
    """Make every parent → child arc consistent, leaves first. O(nd²)."""
    for child, parent in reversed(order[1:]):
        revise(csp, domains, parent, child)
        if not domains[parent]:
            return False
    return True


def forward_pass(csp: CSP, domains: Domains, order: TreeOrder) -> Assignment:
    """Give each variable its first value that agrees with its parent's. O(nd)."""
    assignment: Assignment = {}
    for x, parent in order:
        assignment[x] = next(
            a for a in domains[x] if parent is None or csp.allows(parent, assignment[parent], x, a)
        )
    return assignment


def tree_solve(csp: CSP) -> Assignment | None:
    """Solve a tree or a forest with no backtracking. O(nd²)."""
    orders = []
    reached: set[Variable] = set()
    for root in csp.variables:
        if root not in reached:
            orders.append(tree_order(csp, root))
            reached.update(x for x, _ in orders[-1])
    domains = csp.copy_domains()
    if not all(domains.values()) or not node_consistency(csp, domains):
        return None
    solution: Assignment = {}
    for order in orders:
        if not backward_pass(csp, domains, order):
            return None
        solution.update(forward_pass(csp, domains, order))
    return solution
