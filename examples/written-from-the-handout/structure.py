"""Structure: a student's solution."""

from itertools import combinations, product
from collections.abc import Callable, Collection

from instances import CSP, Assignment, Variable

from trees import tree_solve


def connected_components(csp: CSP) -> list[list[Variable]]:
    seen = set()
    parts = []
    for start in csp.variables:
        if start in seen:
            continue
        seen.add(start)
        part, stack = [], [start]
        while stack:
            x = stack.pop()
            part.append(x)
            for y in csp.neighbors(x):
                if y not in seen:
                    seen.add(y)
                    stack.append(y)
        parts.append(part)
    return parts


def solve_by_components(csp: CSP, solve: Callable[[CSP], Assignment | None]) -> Assignment | None:
    joined = {}
    for component in connected_components(csp):
        answer = solve(csp.with_domains({x: csp.domains[x] for x in component}))
        if answer is None:
            return None
        joined.update(answer)
    return joined


def min_cycle_cutset(csp: CSP) -> list[Variable]:
    for size in range(len(csp.variables) + 1):
        for removed in combinations(csp.variables, size):
            if _is_forest(csp, set(csp.variables) - set(removed)):
                return list(removed)


def _is_forest(csp, alive):
    while True:
        leaves = {x for x in alive if sum(y in alive for y in csp.neighbors(x)) <= 1}
        if not leaves:
            return not alive
        alive = alive - leaves


def cutset_conditioning(csp: CSP, cutset: Collection[Variable]) -> Assignment | None:
    cut = list(cutset)
    rest = [x for x in csp.variables if x not in cut]
    for values in product(*(csp.domains[x] for x in cut)):
        fixed = dict(zip(cut, values))
        if not all(csp.consistent(x, fixed[x], fixed) for x in cut):
            continue
        narrowed = {y: [b for b in csp.domains[y] if csp.consistent(y, b, fixed)] for y in rest}
        forest = tree_solve(csp.with_domains(narrowed))
        if forest is not None:
            return {**fixed, **forest}
    return None
