from collections import Counter
from random import Random

import pytest

from instances.landscapes import non_attacking_pairs
from reference.genetic import genetic_algorithm, mutate, random_selection, reproduce

BOARDS = [tuple(map(int, board)) for board in ("24748552", "32752411", "24415124", "32543213")]


def test_the_lectures_population_is_selected_in_proportion_to_its_fitness():
    fitness = dict(zip(BOARDS, map(non_attacking_pairs, BOARDS)))
    assert list(fitness.values()) == [24, 23, 20, 11]
    rng = Random(0)
    drawn = Counter(random_selection(BOARDS, fitness.get, rng) for _ in range(8000))
    shares = [drawn[board] / 8000 for board in BOARDS]
    assert shares == pytest.approx([24 / 78, 23 / 78, 20 / 78, 11 / 78], abs=0.016)


def test_a_population_without_fitness_still_breeds():
    rng = Random(0)
    assert {random_selection(BOARDS, lambda board: 0, rng) for _ in range(100)} == set(BOARDS)


def test_the_cut_is_anywhere_from_1_to_n():
    rng = Random(0)
    children = {"".join(reproduce(tuple("abc"), tuple("XYZ"), rng)) for _ in range(100)}
    assert children == {"aYZ", "abZ", "abc"}


def test_a_mutation_changes_one_place():
    rng = Random(0)
    assert {mutate((0, 0), [1, 2], rng) for _ in range(100)} == {(1, 0), (2, 0), (0, 1), (0, 2)}


@pytest.mark.parametrize(("rate", "enough", "best"), [(0, 99, 1), (1, 99, 6), (1, 3, 3)])
def test_generations_replace_each_other_until_one_is_fit_enough(rate, enough, best):
    found = genetic_algorithm([(1,)] * 3, sum, lambda x: (x[0] + 1,), rate, 5, Random(0), enough)
    assert found == (best,)
