from itertools import combinations

import pytest

from instances.generators import colouring
from reference.consistency import is_k_consistent, is_strongly_k_consistent, path_consistency
from reference.propagation import ac3


def clique(size, colours):
    return colouring(range(size), combinations(range(size), 2), range(colours))


def test_path_consistency_sees_what_arc_consistency_cannot():
    triangle = clique(3, colours=2)
    assert ac3(triangle, triangle.copy_domains())
    assert path_consistency(triangle, triangle.copy_domains()) is None


@pytest.mark.parametrize("colours", [1, 2, 3])
def test_a_clique_is_consistent_up_to_its_number_of_colours(colours):
    csp = clique(colours + 1, colours)
    assert is_strongly_k_consistent(csp, csp.copy_domains(), colours)
    assert not is_k_consistent(csp, csp.copy_domains(), colours + 1)


def test_k_consistency_need_not_be_strong():
    csp = clique(3, colours=1)  # no consistent pair, so none that fails to extend
    assert is_k_consistent(csp, csp.copy_domains(), 3)
    assert not is_strongly_k_consistent(csp, csp.copy_domains(), 3)
