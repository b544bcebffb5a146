"""Hypothesis strategies for tiny problems with every kind of constraint."""

from itertools import product

from hypothesis import strategies as st

from instances import CSP, AllDifferent, Formula, Linear, Predicate, Table, relation
from instances.formulas import COMPARISONS, variables_in

comparisons = st.sampled_from(list(COMPARISONS))
numbers = st.integers(-3, 3)


def _grown(trees):
    binary = st.sampled_from([*COMPARISONS, "+", "-", "*", "/", "//", "%", "min", "max"])
    return st.one_of(
        st.tuples(binary, trees, trees),
        st.tuples(st.sampled_from(["and", "or"]), trees, trees),
        st.tuples(st.sampled_from(["neg", "not", "abs"]), trees),
    )


def formulas(variables):
    names = st.tuples(st.just("var"), st.sampled_from(variables))
    whole = names | st.tuples(st.just("const"), numbers)
    leaves = st.one_of(
        whole,
        names,
        st.tuples(st.just("**"), whole, whole),
        st.tuples(st.just("const"), st.sampled_from([0.5, 0.1, 2**70])),
    )
    trees = st.recursive(leaves, _grown, max_leaves=6)
    return trees.filter(lambda tree: list(variables_in(tree))).map(Formula)


@st.composite
def _constraints(draw, domains, words):
    scope = draw(st.lists(st.sampled_from(list(domains)), min_size=1, max_size=3, unique=True))
    kinds = ["table", "alldiff", "predicate", "relation"] + ([] if words else ["sum", "formula"])
    kind = draw(st.sampled_from(kinds))
    if kind == "formula":
        return draw(formulas(scope))
    if kind == "sum":
        return Linear(scope, [draw(numbers) for _ in scope], draw(comparisons), draw(numbers))
    if kind == "alldiff":
        return AllDifferent(scope)
    if kind == "relation" and len(scope) > 1:
        op = draw(st.sampled_from(["==", "!="]) if words else comparisons)
        return relation(scope[0], op, scope[1])
    rows = [row for row in product(*(domains[x] for x in scope)) if draw(st.booleans())]
    if kind == "predicate":
        return Predicate(scope, lambda *row: row not in rows)
    return Table(scope, rows, allowed=draw(st.booleans()))


@st.composite
def csps(draw):
    """Now and then there is no variable, or a domain is empty."""
    words = draw(st.integers(0, 3)) == 3
    values = st.sampled_from([0, 1, "red", "green", ""]) if words else numbers
    variables = draw(st.permutations([0, 1, "A", "B"]))[: draw(st.sampled_from([3, 4, 4, 2, 1, 0]))]
    smallest = draw(st.sampled_from([2, 2, 2, 1, 1, 0]))
    domain = st.lists(values, min_size=smallest, max_size=3, unique=True)
    domains = {x: draw(domain) for x in variables}
    some = st.lists(_constraints(domains, words), min_size=1, max_size=4)
    return CSP(domains, draw(some) if domains else [])
