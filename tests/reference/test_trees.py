from itertools import combinations, count, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from graders.oracles import definitions
from instances import CSP, InputError, Predicate
from instances.generators import colouring
from reference.trees import tree_solve


def checks_on_a_chain(n):
    """All must equal the last variable, whose only value is everyone else's last."""
    checks = count()

    def equal(a, b):
        next(checks)
        return a == b

    domains = dict.fromkeys(range(n), (0, 1, 2)) | {n - 1: [2]}
    csp = CSP(domains, (Predicate(pair, equal) for pair in pairwise(range(n))))
    assert tree_solve(csp) == dict.fromkeys(range(n), 2)
    return next(checks)


@pytest.mark.parametrize("n", [10, 100_000])
def test_a_chain_takes_a_linear_number_of_checks(n):
    assert checks_on_a_chain(n) == (3 + 1) * (n - 1)  # three an edge going up, one going down


@given(
    st.sets(st.sampled_from(list(combinations(range(7), 2))), min_size=7), st.permutations(range(7))
)
def test_the_error_for_a_cyclic_graph_shows_a_real_cycle(edges, variables):
    csp = colouring(variables, sorted(edges), [0, 1, 2])  # seven edges on seven vertices
    with pytest.raises(InputError, match="not a tree") as error:
        tree_solve(csp)
    walk = [int(x) for x in str(error.value).partition("cycle ")[2].split(" – ")]
    assert walk[0] == walk[-1]
    assert len(set(walk)) == len(walk) - 1 >= 3
    assert {frozenset(step) for step in pairwise(walk)} <= definitions.edges(csp)


def test_a_cycle_is_reported_even_when_another_component_has_no_solution():
    csp = colouring("XYABC", ["XY", "AB", "BC", "CA"], [0])
    with pytest.raises(InputError, match="cycle"):
        tree_solve(csp)
