"""Consistency: a student's solution."""

from itertools import combinations, permutations, product

from instances import CSP, Arc, Domains, Value


def path_consistency(csp: CSP, domains: Domains) -> dict[Arc, set[tuple[Value, Value]]] | None:
    rel = {}
    for x, y in permutations(csp.variables, 2):
        rel[x, y] = {(a, b) for a in domains[x] for b in domains[y] if csp.allows(x, a, y, b)}
    changed = True
    while changed:
        changed = False
        for x, y, z in permutations(csp.variables, 3):
            for a, b in list(rel[x, y]):
                if not any((a, c) in rel[x, z] and (c, b) in rel[z, y] for c in domains[z]):
                    rel[x, y].discard((a, b))
                    changed = True
    if any(not pairs for pairs in rel.values()):
        return None
    return rel


def is_k_consistent(csp: CSP, domains: Domains, k: int) -> bool:
    def ok(partial):
        return all(c.holds(partial) for c in csp.constraints if set(c.scope) <= set(partial))

    for group in combinations(csp.variables, k - 1):
        for values in product(*[domains[x] for x in group]):
            partial = dict(zip(group, values))
            if not ok(partial):
                continue
            for y in csp.variables:
                if y not in partial and not any(ok({**partial, y: b}) for b in domains[y]):
                    return False
    return True


def is_strongly_k_consistent(csp: CSP, domains: Domains, k: int) -> bool:
    return all(is_k_consistent(csp, domains, j) for j in range(1, k + 1))
