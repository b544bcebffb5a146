"""The problems on trial. They are tiny, because brute force has to keep up."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from instances import (
    CSP,
    AllDifferent,
    Constraint,
    Formula,
    Linear,
    Table,
    Value,
    Variable,
    catalog,
    generators,
    relation,
)
from instances.formulas import COMPARISONS, OPERATORS, Tree, variables_in
from instances.landscapes import Landscape, random_line
from instances.routes import RouteProblem, random_routes

from .trials import Problem


class Source(NamedTuple):
    """`turns` is the family's share of a run: dear or repetitive ones get few."""

    build: Callable[[Random], Problem]
    turns: int
    kind: type = CSP


def _catalogued(name: str, smallest: int, largest: int, turns: int) -> Source:
    def build(rng: Random) -> CSP:
        csp = catalog.FAMILIES[name].build(rng.randint(smallest, largest), rng.getrandbits(32))
        return _disturbed(csp, rng) if rng.random() < 0.75 else csp

    return Source(build, turns)


def _disturbed(csp: CSP, rng: Random) -> CSP:
    """Everything in another order, and some values gone: there is only one 4-queens problem."""
    domains = {}
    for x in rng.sample(csp.variables, len(csp.variables)):
        values = rng.sample(csp.domains[x], len(csp.domains[x]))
        domains[x] = values[:1] + [a for a in values[1:] if rng.random() < 0.85]
    return CSP(domains, rng.sample(csp.constraints, len(csp.constraints)), csp.name)


def _density_and_tightness(rng: Random) -> CSP:
    n, d, density, tightness = rng.randint(2, 5), rng.randint(2, 4), rng.random(), rng.random()
    solvable = rng.choice((True, True, None, False))
    return generators.random_binary(n, d, density, tightness, rng.getrandbits(32), solvable)


def _expression(rng: Random, depth: int) -> Tree:
    if depth == 0:
        return ("var", rng.choice("ABC")) if rng.random() < 0.7 else ("const", rng.randint(-3, 3))
    kind = rng.choice([*OPERATORS, "and", "or"])
    if kind == "**":  # of leaves only, so that no power is astronomical or complex
        return (kind, _expression(rng, 0), _expression(rng, 0))
    width = 1 if kind in ("neg", "not", "abs") else 2
    return (kind, *(_expression(rng, rng.randrange(depth)) for _ in range(width)))


def _arithmetic(rng: Random) -> CSP:
    """Every operator, on negative numbers and zero too."""
    domains = {x: rng.sample(range(-4, 5), rng.randint(2, 5)) for x in "ABC"}
    trees = [
        (rng.choice(list(COMPARISONS)), _expression(rng, 3), _expression(rng, rng.randint(0, 1)))
        for _ in range(rng.randint(1, 2))
    ]
    return CSP(domains, [Formula(tree) for tree in trees if any(variables_in(tree))])


def _mixed(rng: Random) -> CSP:
    """Every kind of constraint, several on one pair, and names and values that are 0 or words."""
    names: list[Variable] = [0, 1, 2, "A", "B"]
    variables = rng.sample(names, rng.randint(2, 5))
    words = rng.random() < 0.3
    pool: list[Value] = [0, 1, "red", "green"] if words else [-2, 0, 1, 2, 3]
    domains = {x: rng.sample(pool, rng.randint(1, 4)) for x in variables}

    def constraint() -> Constraint:
        scope = rng.sample(variables, min(len(variables), rng.choice((1, 2, 2, 3, 4))))
        op = rng.choice(["==", "!="] if words else list(COMPARISONS))
        kind = rng.randrange(3 if words else 5)
        if kind == 0:
            return AllDifferent(scope)
        if kind == 1:
            allowed = rng.random() < 0.3
            rows = [rng.choices(pool, k=len(scope)) for _ in range(12 if allowed else 2)]
            return Table(scope, rows, allowed)
        if kind == 2:
            x, y = rng.sample(variables, 2)
            return relation(x, op, y)
        return Linear(scope, rng.choices((-2, -1, 1, 1, 3), k=len(scope)), op, rng.randint(-2, 4))

    return CSP(domains, [constraint() for _ in range(rng.randint(1, 4))])


def _line(rng: Random) -> Problem:
    return random_line(rng.randint(1, 15), rng.getrandbits(32))


def _routes(rng: Random) -> Problem:
    density, cycles = rng.uniform(0.25, 0.7), rng.random() < 0.5
    return random_routes(rng.choice((1, 3, 5, 6, 7, 7, 8, 8)), density, rng.getrandbits(32), cycles)


FAMILIES = {
    "map": _catalogued("map", 3, 6, turns=18),
    "colouring": _catalogued("colouring", 2, 5, turns=18),
    "queens": _catalogued("queens", 2, 5, turns=12),
    "queens-squares": _catalogued("queens-squares", 2, 4, turns=2),
    "sudoku4": _catalogued("sudoku4", 2, 8, turns=6),
    "sudoku4-pairs": _catalogued("sudoku4-pairs", 2, 8, turns=3),
    "sudoku9": _catalogued("sudoku9", 2, 3, turns=1),
    "sudoku9-pairs": _catalogued("sudoku9-pairs", 2, 12, turns=1),
    "cryptarithm": _catalogued("cryptarithm", 2, 5, turns=18),
    "job-shop": _catalogued("job-shop", 2, 4, turns=15),
    "random": Source(_density_and_tightness, turns=42),
    "nary": _catalogued("nary", 2, 5, turns=30),
    "chain": _catalogued("chain", 2, 5, turns=9),
    "tree": _catalogued("tree", 2, 6, turns=24),
    "forest": _catalogued("forest", 3, 5, turns=9),
    "near-tree": _catalogued("near-tree", 4, 6, turns=18),
    "arithmetic": Source(_arithmetic, turns=30),
    "mixed": Source(_mixed, turns=42),
    "landscape": Source(_line, turns=12, kind=Landscape),
    "routes": Source(_routes, turns=15, kind=RouteProblem),
}
