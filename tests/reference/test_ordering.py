from instances import CSP, relation
from instances.lectures import australia
from reference.ordering import lcv, mrv, mrv_degree


def test_mrv_takes_the_first_of_the_smallest_unassigned_domains():
    csp = australia()
    domains = csp.copy_domains() | {"WA": ["red"], "SA": ["green", "blue"], "NT": ["green", "blue"]}
    assert mrv(csp, domains, {"WA": "red"}) == "NT"
    assert mrv_degree(csp, domains, {"WA": "red"}) == "SA"


def test_degree_counts_unassigned_neighbours_or_all():
    pairs = ["AX", "AY", "BC"]
    csp = CSP(dict.fromkeys("ABCXY", (1, 2)), [relation(x, "!=", y) for x, y in pairs])
    given = (csp, csp.copy_domains(), {"X": 1, "Y": 1})
    assert (mrv_degree(*given), mrv_degree(*given, degree="all")) == ("B", "A")


def test_lcv_leaves_south_australia_its_last_colour():
    csp = australia()
    domains = csp.copy_domains() | {"Q": ["blue", "red"], "SA": ["blue"]}
    assert lcv(csp, domains, "Q", {"WA": "red", "NT": "green"}) == ["red", "blue"]
