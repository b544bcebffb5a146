from math import exp
from random import Random

import pytest

from instances.landscapes import Landscape, line
from instances.schedules import linear_cooling
from reference.escaping import local_beam_search, simulated_annealing, tabu_search


def moves(delta, temperature, rng):
    """Whether one step of annealing takes the only move there is."""
    step = Landscape({0: 0, 1: delta}, {0: [1]}, 0)
    return simulated_annealing(step, linear_cooling(temperature, 1), rng) == 1


@pytest.mark.parametrize(("delta", "temperature"), [(-1, 10), (-1, 1), (-6, 2)])
def test_annealing_goes_down_with_the_printed_probability(delta, temperature):
    rng = Random(0)
    rate = sum(moves(delta, temperature, rng) for _ in range(2000)) / 2000
    assert rate == pytest.approx(exp(delta / temperature), abs=0.035)


@pytest.mark.parametrize("temperature", [5e-324, 1e-300, 1e-9, 1, 1e300])
@pytest.mark.parametrize("size", [1e308, 10**400, float("inf")], ids=["1e308", "10**400", "inf"])
def test_annealing_does_not_overflow(temperature, size):
    rng = Random(0)
    assert moves(size, temperature, rng)
    assert moves(0, temperature, rng)
    assert not moves(-size, temperature, rng)


def test_annealing_counts_from_1_and_returns_the_current_state_at_0():
    asked = []
    slope = Landscape({i: -i for i in range(9)}, {i: [i + 1] for i in range(8)}, 0)

    def schedule(t):
        asked.append(t)
        return 1e9 if t < 4 else 0

    assert simulated_annealing(slope, schedule, Random(0)) == 3
    assert asked == [1, 2, 3, 4]


def tabu_walk(values, moves, steps, size, **options):
    """The states entered from S, and the one returned."""
    seen = []

    def should_stop(state):
        seen.append(state)
        return len(seen) > steps

    end = tabu_search(Landscape(values, moves, "S"), should_stop, size, **options)
    return "".join(seen), end


def test_printed_tabu_takes_the_first_successor_even_when_it_is_tabu():
    # A is recorded on the way down. Back at S, B would have to beat A to replace it.
    given = ({"S": 9, "A": 5, "B": 1}, {"S": "AB", "A": "S", "B": "S"})
    assert tabu_walk(*given, steps=4, size=5) == ("SASAS", "S")


def test_printed_tabu_passes_over_a_later_successor_that_is_tabu():
    given = ({"S": 9, "A": 5, "B": 1}, {"S": "BA", "A": "S", "B": "S"})
    assert tabu_walk(*given, steps=5, size=5) == ("SASBSB", "B")  # the current state, not the best
    assert tabu_walk(*given, steps=5, size=1) == ("SASBSA", "A")  # B has pushed A off the list
    assert tabu_walk(*given, steps=5, size=0) == ("SASASA", "A")


def test_printed_tabu_does_not_record_an_improving_move():
    given = ({"S": 1, "A": 5, "B": 0}, {"S": "BA", "A": "S", "B": "S"})
    assert tabu_walk(*given, steps=3, size=5) == ("SASA", "A")


def test_printed_tabu_records_a_sideways_move():
    given = ({"S": 5, "A": 5, "B": 0}, {"S": "BA", "A": "S", "B": "S"})
    assert tabu_walk(*given, steps=3, size=5) == ("SASB", "B")


def test_printed_tabu_drops_the_oldest_and_gives_ties_to_the_first():
    values = {"S": 9, "Z": 0, "A": 5, "B": 5}
    assert tabu_walk(values, {"S": "ZAB", "A": "S", "B": "S", "Z": "S"}, 9, 2)[0] == "SASBSZSASB"


def test_usual_tabu_records_everything_stops_when_all_is_tabu_and_returns_the_best():
    given = ({"S": 1, "A": 5, "B": 0}, {"S": "BA", "A": "SB", "B": "SA"})
    assert tabu_walk(*given, steps=9, size=5, tabu="usual") == ("SAB", "A")


@pytest.mark.parametrize(("beam", "end"), [("with_current", 0), ("successors", 3)])
def test_only_a_beam_of_successors_crosses_a_valley(beam, end):
    valley = Landscape({0: 5, 1: 1, 2: 2, 3: 9}, {0: [1], 1: [2], 2: [3]}, 0)
    assert local_beam_search(valley, [0], 5, beam=beam) == end


def test_the_beam_is_one_pool_and_not_k_separate_climbs():
    values = {"A": 0, "B": 0, "a": 5, "c": 4, "b": 1, "x": 6, "y": 8, "z": 9}
    pool = Landscape(values, {"A": "ac", "B": "b", "a": "x", "c": "y", "b": "z"}, "A")
    assert local_beam_search(pool, ["A", "B"], 2) == "y"


def test_the_beam_stops_at_a_goal():
    assert local_beam_search(line([0, 1, 9, 1, 0]), [0], 3, beam="successors") == 2
