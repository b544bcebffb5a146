"""Global constraints: a student's solution."""

from itertools import product
from collections.abc import Iterable

from instances import CSP, Constraint, Domains, Linear, Variable


def gac(
    csp: CSP, domains: Domains, to_do: Iterable[tuple[Variable, Constraint]] | None = None
) -> bool:
    if to_do is None:
        pending = {(x, c) for c in csp.constraints for x in c.scope}
    else:
        pending = set(to_do)
    while pending:
        x, c = pending.pop()
        kept = [a for a in domains[x] if _supported(domains, c, x, a)]
        if len(kept) < len(domains[x]):
            domains[x] = kept
            if not kept:
                return False
            for d in csp.constraints_on(x):
                if d is not c:
                    pending.update((z, d) for z in d.scope if z != x)
    return True


def _supported(domains, c, x, a):
    others = [v for v in c.scope if v != x]
    for combo in product(*(domains[v] for v in others)):
        env = dict(zip(others, combo))
        env[x] = a
        if c.holds(env):
            return True
    return False


def singleton_rule(csp: CSP, domains: Domains, constraint: Constraint) -> bool:
    singles = [x for x in constraint.scope if len(domains[x]) == 1]
    while singles:
        x = singles.pop()
        taken = domains[x][0]
        for y in constraint.scope:
            if y != x and taken in domains[y]:
                domains[y].remove(taken)
                if len(domains[y]) == 0:
                    return False
                if len(domains[y]) == 1:
                    singles.append(y)
    return True


def bounds_propagation(csp: CSP, domains: Domains, constraint: Linear) -> bool:
    terms = list(zip(constraint.coefficients, constraint.scope))

    def feasible(need, lo, hi):
        if constraint.op == "<=":
            return lo <= need
        if constraint.op == ">=":
            return hi >= need
        return lo <= need <= hi

    while True:
        shrunk = False
        for w, x in terms:
            lo = sum(min(k * v for v in domains[y]) for k, y in terms if y != x)
            hi = sum(max(k * v for v in domains[y]) for k, y in terms if y != x)
            new = [a for a in domains[x] if feasible(constraint.constant - w * a, lo, hi)]
            if not new:
                return False
            if new != domains[x]:
                domains[x] = new
                shrunk = True
        if not shrunk:
            return True
