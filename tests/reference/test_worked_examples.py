"""The lectures' systematic examples, worked by the plain reference."""

import pytest

from instances.catalog import load_one
from reference.global_constraints import bounds_propagation, gac, singleton_rule
from reference.ordering import mrv
from reference.propagation import ac3, forward_check
from reference.search import backtracking_search, backtracking_solutions, domain_splitting
from reference.structure import connected_components, cutset_conditioning, min_cycle_cutset


def all_solutions(name):
    csp = load_one(name)
    found = backtracking_solutions(csp, mrv, None, forward_check)
    return sorted(tuple(solution[x] for x in csp.variables) for solution in found)


def test_forward_checking_wipes_out_south_australia():
    csp = load_one("australia")
    domains, assignment, verdicts = csp.copy_domains(), {}, []
    for x, colour in (("WA", "red"), ("Q", "green"), ("V", "blue")):
        assignment[x], domains[x] = colour, [colour]
        verdicts.append(forward_check(csp, domains, x, assignment))
    assert verdicts == [True, True, False]
    assert [x for x in csp.variables if not domains[x]] == ["SA"]


def test_the_units_of_e6_leave_it_4():
    csp = load_one("sudoku-aima")
    domains, left = csp.copy_domains(), []
    row, column, box = csp.constraints_on("E6")
    for unit in (column, row, box):
        assert singleton_rule(csp, domains, unit)
        left.append(domains["E6"])
    assert left == [[1, 4, 7], [1, 4], [4]]


def test_bounds_of_the_two_flights():
    csp = load_one("flights")
    domains = csp.copy_domains()
    assert bounds_propagation(csp, domains, csp.constraints[0])
    assert domains == {"F1": list(range(35, 166)), "F2": list(range(255, 386))}


def test_two_plus_two_is_four_in_seven_ways():
    found = all_solutions("two-two-four")
    assert len(found) == 7
    for t, w, o, f, u, r, *_ in found:
        assert 2 * int(f"{t}{w}{o}") == int(f"{f}{o}{u}{r}")


def test_the_small_sudoku_has_one_solution():
    assert all_solutions("sudoku-cmu") == [tuple(map(int, "1342421324313124"))]


def test_the_three_examples_of_the_course_notes():
    assert len(all_solutions("notes-1")) == len(domain_splitting(load_one("notes-1"))) == 13
    assert all_solutions("notes-2") == [(1, 2, 3)]
    assert all_solutions("notes-3") == [(4, 3, 7)]


@pytest.mark.parametrize("printed", [(1, 1, 3), (1, 3, 3), (2, 3, 3)])
def test_the_printed_solutions_of_example_2_break_a_constraint(printed):
    csp = load_one("notes-2")
    assert not all(c.holds(dict(zip(csp.variables, printed))) for c in csp.constraints)


@pytest.mark.parametrize("propagate", [ac3, gac])
def test_three_of_four_domains_become_single(propagate):
    csp = load_one("notes-abcd")
    domains = csp.copy_domains()
    assert propagate(csp, domains)
    assert domains == {"A": [1], "B": [2], "C": [1, 3, 4], "D": [2]}


def test_the_structure_of_australia():
    csp = load_one("australia-berkeley")
    assert min_cycle_cutset(csp) == ["SA"]
    assert csp.is_solution(cutset_conditioning(csp, ["SA"]))
    assert connected_components(csp)[1:] == [["T"]]


def test_the_sudoku_step_mends_three_pairs():
    csp = load_one("sudoku-ubc")
    grid = "181483435 793628147 465712856 337314193 857822978 544378762 487128536 117593428"
    before = dict(zip(csp.variables, map(int, grid.replace(" ", "") + "758486735")))
    after = before | {"A1": 2}
    assert [sum(not c.holds(s) for c in csp.constraints) for s in (before, after)] == [80, 77]


@pytest.mark.parametrize(("n", "count"), list(enumerate([1, 0, 0, 2, 10, 4, 40, 92, 352, 724], 1)))
def test_queens_counts(n, count):
    assert len(all_solutions(f"queens-{n}")) == count
    assert bool(backtracking_search(load_one(f"queens-{n}"))) == bool(count)
    if n <= 5:
        assert len(all_solutions(f"queens-squares-{n}")) == count
