"""Repair: a student's solution."""

from itertools import combinations, product
from random import Random

from instances import CSP, Assignment
from instances.landscapes import Move, Restart, Step


def min_conflicts(csp: CSP, current: Assignment, max_steps: int, rng: Random) -> Assignment | None:
    for _ in range(max_steps):
        if csp.is_solution(current):
            return current
        conflicted = [x for x in csp.variables if csp.conflicts(x, current[x], current) > 0]
        var = rng.choice(conflicted)
        values = list(csp.domains[var])
        rng.shuffle(values)
        current[var] = min(values, key=lambda a: csp.conflicts(var, a, current))
    return None


def k_exchange_neighbors(csp: CSP, assignment: Assignment, k: int) -> list[Assignment]:
    result = []
    for group in combinations(csp.variables, k):
        choices = [[a for a in csp.domains[x] if a != assignment[x]] for x in group]
        for picked in product(*choices):
            result.append({**assignment, **dict(zip(group, picked))})
    return result


def random_step(csp: CSP, assignment: Assignment, rng: Random) -> Move:
    return rng.choice(_moves(csp, assignment))


def _moves(csp, assignment):
    return [(x, a) for x in csp.variables for a in csp.domains[x] if a != assignment[x]]


def _violated(csp, assignment):
    return sum(not c.holds(assignment) for c in csp.constraints)


def _random_assignment(csp, rng):
    return {x: rng.choice(csp.domains[x]) for x in csp.variables}


def one_stage_step(csp: CSP, assignment: Assignment, rng: Random, noise: float = 0) -> Move:
    if rng.random() < noise:
        return random_step(csp, assignment, rng)

    def change(move):
        x, a = move
        return csp.conflicts(x, a, assignment) - csp.conflicts(x, assignment[x], assignment)

    return min(_moves(csp, assignment), key=change)


def two_stage_step(
    csp: CSP,
    assignment: Assignment,
    rng: Random,
    any_variable: float = 0,
    any_conflicted: float = 0,
    any_value: float = 0,
) -> Move:
    counts = {x: csp.conflicts(x, assignment[x], assignment) for x in csp.variables}
    r = rng.random()
    if r < any_variable:
        var = rng.choice(csp.variables)
    elif r < any_variable + any_conflicted:
        var = rng.choice([x for x in counts if counts[x] > 0])
    else:
        var = max(counts, key=counts.get)
    others = [a for a in csp.domains[var] if a != assignment[var]]
    if rng.random() < any_value:
        return var, rng.sample(others, 1)[0]
    return var, min(others, key=lambda a: csp.conflicts(var, a, assignment))


def local_search(
    csp: CSP, step: Step, should_restart: Restart, tries: int, rng: Random
) -> Assignment | None:
    for _ in range(tries):
        assignment = _random_assignment(csp, rng)
        steps = 0
        while not csp.is_solution(assignment) and not should_restart(assignment, steps):
            x, a = step(csp, assignment, rng)
            assignment[x] = a
            steps += 1
        if csp.is_solution(assignment):
            return assignment
    return None


def random_sampling(csp: CSP, tries: int, rng: Random) -> Assignment | None:
    return local_search(csp, random_step, lambda assignment, steps: True, tries, rng)


def greedy_descent(csp: CSP, tries: int, rng: Random) -> Assignment | None:
    for _ in range(tries):
        point = _random_assignment(csp, rng)
        cost = _violated(csp, point)
        while cost > 0:
            x, a = one_stage_step(csp, point, rng)
            after = {**point, x: a}
            if _violated(csp, after) >= cost:
                break
            point, cost = after, _violated(csp, after)
        if cost == 0:
            return point
    return None
