"""Trees: a student's solution."""

from instances import CSP, Assignment, Domains, TreeOrder, Variable

from propagation import node_consistency, revise


def tree_order(csp: CSP, root: Variable) -> TreeOrder:
    pairs = []

    def visit(node, above):
        pairs.append((node, above))
        for nxt in csp.neighbors(node):
            if nxt != above:
                visit(nxt, node)

    visit(root, None)
    return pairs


def backward_pass(csp: CSP, domains: Domains, order: TreeOrder) -> bool:
    for child, parent in reversed(order):
        if parent is None:
            continue
        revise(csp, domains, parent, child)
        if not domains[parent]:
            return False
    return True


def forward_pass(csp: CSP, domains: Domains, order: TreeOrder) -> Assignment:
    chosen = {}
    for x, up in order:
        for a in domains[x]:
            if up is None or csp.allows(up, chosen[up], x, a):
                chosen[x] = a
                break
    return chosen


def tree_solve(csp: CSP) -> Assignment | None:
    domains = csp.copy_domains()
    if any(len(d) == 0 for d in domains.values()):
        return None
    if not node_consistency(csp, domains):
        return None
    solution = {}
    for root in csp.variables:
        if root in solution:
            continue
        order = tree_order(csp, root)
        if not backward_pass(csp, domains, order):
            return None
        solution.update(forward_pass(csp, domains, order))
    return solution
