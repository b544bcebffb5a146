"""Propagation: a student's solution."""

from collections import deque
from collections.abc import Collection, Iterable

from instances import CSP, Arc, Assignment, Domains, Variable


def node_consistency(csp: CSP, domains: Domains) -> bool:
    for con in csp.constraints:
        if len(con.scope) != 1:
            continue
        x = con.scope[0]
        domains[x] = [v for v in domains[x] if con.holds({x: v})]
        if not domains[x]:
            return False
    return True


def revise(csp: CSP, domains: Domains, xi: Variable, xj: Variable) -> bool:
    revised = False
    for a in list(domains[xi]):
        if not any(csp.allows(xi, a, xj, b) for b in domains[xj]):
            domains[xi].remove(a)
            revised = True
    return revised


def ac1(csp: CSP, domains: Domains) -> bool:
    changed = True
    while changed:
        changed = False
        for x, y in csp.arcs():
            if revise(csp, domains, x, y):
                if len(domains[x]) == 0:
                    return False
                changed = True
    return True


def ac3(
    csp: CSP,
    domains: Domains,
    queue: Iterable[Arc] | None = None,
    assigned: Collection[Variable] = (),
) -> bool:
    agenda = deque(csp.arcs() if queue is None else queue)
    while agenda:
        xi, xj = agenda.popleft()
        if revise(csp, domains, xi, xj):
            if not domains[xi]:
                return False
            for xk in csp.neighbors(xi):
                if xk != xj:
                    agenda.append((xk, xi))
    return True


def forward_check(csp: CSP, domains: Domains, var: Variable, assignment: Assignment) -> bool:
    for c in csp.constraints_on(var):
        free = [v for v in c.scope if v not in assignment]
        if len(free) == 1:
            y = free[0]
            keep = [b for b in domains[y] if c.holds({**assignment, y: b})]
            domains[y] = keep
            if not keep:
                return False
    return True


def mac(csp: CSP, domains: Domains, var: Variable, assignment: Assignment) -> bool:
    start = [(y, var) for y in csp.neighbors(var) if y not in assignment]
    return ac3(csp, domains, start, set(assignment))
