"""Search: a student's solution."""

from copy import deepcopy
from itertools import product

from instances import CSP, Assignment, Inference, Order, Select

from global_constraints import gac


def generate_and_test(csp: CSP) -> Assignment | None:
    for values in product(*(csp.domains[x] for x in csp.variables)):
        candidate = dict(zip(csp.variables, values))
        if csp.is_solution(candidate):
            return candidate
    return None


def backtracking_search(
    csp: CSP,
    select: Select | None = None,
    order: Order | None = None,
    inference: Inference | None = None,
) -> Assignment | None:
    domains = csp.copy_domains()
    assignment = {}

    def backtrack():
        if len(assignment) == len(csp.variables):
            return dict(assignment)
        if select is None:
            var = next(x for x in csp.variables if x not in assignment)
        else:
            var = select(csp, domains, assignment)
        values = domains[var] if order is None else order(csp, domains, var, assignment)
        for value in list(values):
            if not csp.consistent(var, value, assignment):
                continue
            saved = deepcopy(domains)
            assignment[var] = value
            domains[var] = [value]
            if inference is None or inference(csp, domains, var, assignment):
                result = backtrack()
                if result is not None:
                    return result
            del assignment[var]
            domains.update(saved)
        return None

    return backtrack()


def backjumping_search(csp: CSP, order: Order | None = None) -> Assignment | None:
    def culprits(var, partial):
        for c in csp.constraints_on(var):
            if all(x in partial for x in c.scope) and not c.holds(partial):
                return set(c.scope) - {var}
        return None

    def jump(i, partial):
        if i == len(csp.variables):
            return partial, set()
        var = csp.variables[i]
        conflict = set()
        tries = csp.domains[var] if order is None else order(csp, csp.copy_domains(), var, partial)
        for value in tries:
            extended = {**partial, var: value}
            blamed = culprits(var, extended)
            if blamed is not None:
                conflict |= blamed
                continue
            found, below = jump(i + 1, extended)
            if found is not None:
                return found, set()
            if var not in below:
                return None, below
            conflict |= below - {var}
        return None, conflict

    return jump(0, {})[0]


def domain_splitting(csp: CSP) -> list[Assignment]:
    def solutions(doms, to_do):
        if not gac(csp, doms, to_do):
            return
        open_vars = [x for x in csp.variables if len(doms[x]) > 1]
        if not open_vars:
            yield {x: doms[x][0] for x in csp.variables}
            return
        v = open_vars[0]
        half = len(doms[v]) // 2
        for part in (doms[v][:half], doms[v][half:]):
            branch = {x: list(d) for x, d in doms.items()}
            branch[v] = part
            arcs = [(z, c) for c in csp.constraints_on(v) for z in c.scope if z != v]
            yield from solutions(branch, arcs)

    initial = csp.copy_domains()
    if not all(initial.values()):
        return []
    return list(solutions(initial, None))
