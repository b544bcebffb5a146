from collections import deque
from random import Random

import pytest

from instances.generators import queens
from reference import propagation


@pytest.mark.parametrize("seed", range(20))
def test_berkeley_skips_the_arcs_that_a_scan_of_the_queue_would(seed, monkeypatch):
    rng, csp, revise = Random(seed), queens(6), propagation.revise
    arcs = rng.choices(csp.arcs(), k=40)  # some stand twice
    domains = {x: rng.sample(values, 3) for x, values in csp.domains.items()}

    def revised(queue):
        seen = []
        monkeypatch.setattr(propagation, "revise", lambda *a: seen.append(a[2:]) or revise(*a))
        fresh = {x: list(values) for x, values in domains.items()}
        propagation.ac3(csp, fresh, queue, dialect="berkeley", wipeout="continue")
        return seen

    assert revised(arcs) == revised(deque(arcs))  # a caller's own deque is scanned
