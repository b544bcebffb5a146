"""A sample submission with one bug, which no map-colouring problem would ever show."""

from collections import deque


def revise(csp, domains, xi, xj):
    revised = False
    for a in domains[xi]:
        if not any(csp.allows(xi, a, xj, b) for b in domains[xj]):
            domains[xi].remove(a)
            revised = True
    return revised


def ac3(csp, domains, queue=None, assigned=()):
    queue = deque(csp.arcs() if queue is None else queue)
    while queue:
        xi, xj = queue.popleft()
        if revise(csp, domains, xi, xj):
            if not domains[xi]:
                return False
            queue.extend((xk, xi) for xk in csp.neighbors(xi) if xk != xj)
    return True
