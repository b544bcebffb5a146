"""Systematic search.

Where a slide recurses, a stack is kept by hand, so Python's recursion limit bounds nothing.
"""

from collections.abc import Iterator
from itertools import product

from instances import (
    CSP,
    Assignment,
    Constraint,
    Inference,
    Order,
    Select,
    Value,
    Variable,
)

from .global_constraints import gac


def generate_and_test(csp: CSP) -> Assignment | None:
    """Naive depth-first search: nothing is checked until the assignment is complete."""
    for values in product(*csp.domains.values()):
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
    """Depth-first search that assigns one variable at a time, with consistent values only."""
    return next(backtracking_solutions(csp, select, order, inference), None)


def backtracking_solutions(
    csp: CSP,
    select: Select | None = None,
    order: Order | None = None,
    inference: Inference | None = None,
) -> Iterator[Assignment]:
    """Every solution, in the order that backtracking finds them."""
    assignment: Assignment = {}
    domains = csp.copy_domains()
    known = csp.copy_domains()  # inference works in place: comparing with this shows what it did

    def branches() -> Iterator[bool]:
        """The slide's BACKTRACK, which yields where the slide recurses."""
        var = select(csp, domains, assignment) if select else csp.variables[len(assignment)]
        for value in list(order(csp, domains, var, assignment) if order else domains[var]):
            if csp.consistent(var, value, assignment):
                assignment[var] = value
                domains[var] = [value]
                promising = inference is None or inference(csp, domains, var, assignment)
                touched = known.items() if inference else [(var, known[var])]
                saved = {x: old for x, old in touched if old != domains[x]}
                if promising:
                    known.update({x: domains[x][:] for x in saved})
                    yield True
                    known.update(saved)
                del assignment[var]
                for x, old in saved.items():
                    domains[x] = old[:]

    stack = [iter([True])]
    while stack:
        if not next(stack[-1], False):
            stack.pop()
        elif len(assignment) == len(csp.variables):
            yield dict(assignment)
        else:
            stack.append(branches())


def backjumping_search(csp: CSP, order: Order | None = None) -> Assignment | None:
    """Conflict-directed backjumping: from a dead end, go back to the latest variable to blame."""
    domains = csp.copy_domains()
    depth = {x: i for i, x in enumerate(csp.variables)}
    assignment: Assignment = {}
    stack: list[tuple[Iterator[Value], set[Variable]]] = []  # untried values, conflict set
    while len(assignment) < len(csp.variables):
        var = csp.variables[len(assignment)]
        if len(stack) == len(assignment):
            values = order(csp, domains, var, assignment) if order else domains[var]
            stack.append((iter(list(values)), set()))
        untried, conflict_set = stack[-1]
        for value in untried:
            assignment[var] = value
            violated = [c for c in csp.constraints_on(var) if _violated(c, assignment)]
            if not violated:
                break
            del assignment[var]
            earliest = min(violated, key=lambda c: sorted(map(depth.__getitem__, c.scope))[::-1])
            conflict_set.update(x for x in earliest.scope if x != var)
        else:
            if not conflict_set:
                return None
            culprit = max(conflict_set, key=depth.__getitem__)
            del stack[depth[culprit] + 1 :]
            stack[-1][1].update(conflict_set - {culprit})
            while culprit in assignment:
                assignment.popitem()
    return assignment


def _violated(constraint: Constraint, assignment: Assignment) -> bool:
    return all(x in assignment for x in constraint.scope) and not constraint.holds(assignment)


def domain_splitting(csp: CSP) -> list[Assignment]:
    """Every model, by making the arcs consistent and halving a domain, in turn."""
    models = []
    stack = [(csp.copy_domains(), [(x, c) for c in csp.constraints for x in c.scope])]
    while stack:
        domains, to_do = stack.pop()
        if not gac(csp, domains, to_do) or not all(domains.values()):
            continue
        var = next((x for x in csp.variables if len(domains[x]) > 1), None)
        if var is None:
            models.append({x: domains[x][0] for x in csp.variables})
            continue
        half = len(domains[var]) // 2
        for part in (domains[var][half:], domains[var][:half]):  # the first half is popped first
            narrowed = {x: list(part if x == var else domains[x]) for x in csp.variables}
            to_do = [(z, c) for c in csp.constraints_on(var) for z in c.scope if z != var]
            stack.append((narrowed, to_do))
    return models
