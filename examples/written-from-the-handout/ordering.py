"""Ordering: a student's solution."""

from instances import CSP, Assignment, Domains, Value, Variable


def mrv(csp: CSP, domains: Domains, assignment: Assignment) -> Variable:
    unassigned = [x for x in csp.variables if x not in assignment]
    return min(unassigned, key=lambda x: len(domains[x]))


def mrv_degree(csp: CSP, domains: Domains, assignment: Assignment) -> Variable:
    best, best_key = None, None
    for v in csp.variables:
        if v in assignment:
            continue
        degree = sum(1 for n in csp.neighbors(v) if n not in assignment)
        key = (len(domains[v]), -degree)
        if best_key is None or key < best_key:
            best, best_key = v, key
    return best


def lcv(csp: CSP, domains: Domains, var: Variable, assignment: Assignment) -> list[Value]:
    def ruled_out(a):
        count = 0
        for y in csp.neighbors(var):
            if y not in assignment:
                for b in domains[y]:
                    if not csp.allows(var, a, y, b):
                        count += 1
        return count

    return sorted(domains[var], key=ruled_out)
