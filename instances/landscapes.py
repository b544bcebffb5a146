"""Problems for local search. A higher value is always better."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from itertools import combinations
from random import Random
from typing import Any, TypeAlias

from .csp import CSP
from .errors import InputError
from .vocabulary import Assignment, Value, Variable

State: TypeAlias = Any  # anything hashable
Schedule: TypeAlias = Callable[[int], float]
Individual: TypeAlias = tuple[Any, ...]
Fitness: TypeAlias = Callable[[Individual], float]
Move: TypeAlias = tuple[Variable, Value]
Step: TypeAlias = Callable[[CSP, Assignment, Random], Move]
Restart: TypeAlias = Callable[[Assignment, int], bool]


class Problem(ABC):
    """What a local search is given."""

    initial: State

    @abstractmethod
    def successors(self, state: State) -> tuple[State, ...]:
        """The states one move away, in a fixed order."""

    @abstractmethod
    def value(self, state: State) -> float:
        """How good the state is."""

    @abstractmethod
    def is_goal(self, state: State) -> bool:
        """Whether the state is a solution."""

    @abstractmethod
    def random_state(self, rng: Random) -> State:
        """Any state, each as likely as the next."""

    def starting_at(self, state: State) -> "Problem":
        """The same problem with another initial state."""
        moved = copy(self)
        moved.initial = state
        return moved


class Landscape(Problem):
    """A small landscape written out in full: each state's value and its successors."""

    def __init__(
        self,
        values: Mapping[State, float],
        moves: Mapping[State, Iterable[State]],
        initial: State,
        goals: Iterable[State] = (),
    ) -> None:
        self.values = dict(values)
        self.moves = {state: tuple(moves.get(state, ())) for state in values}
        self.initial = initial
        self.goals = tuple(goals)

    def successors(self, state: State) -> tuple[State, ...]:
        return self.moves[state]

    def value(self, state: State) -> float:
        return self.values[state]

    def is_goal(self, state: State) -> bool:
        return state in self.goals

    def random_state(self, rng: Random) -> State:
        return rng.choice(list(self.values))


def line(heights: Sequence[float], start: int = 0) -> Landscape:
    """States 0, 1, 2, … in a row. A move goes left or right, and the highest states are goals."""
    places, top = range(len(heights)), max(heights)
    moves = {i: [j for j in (i - 1, i + 1) if j in places] for i in places}
    return Landscape(
        dict(enumerate(heights)), moves, start, [i for i in places if heights[i] == top]
    )


def random_line(n: int, seed: int = 0) -> Landscape:
    """A line of n states with local maxima, plateaus and shoulders, and a random start."""
    rng, heights = Random(seed), [0]
    while len(heights) < n:
        slope = rng.choice((-2, -1, 0, 1, 2))
        heights += [heights[-1] + slope * step for step in range(1, rng.randint(2, 4))]
    return line(heights[:n], rng.randrange(n))


class _Tuples(Problem):
    """States are tuples, a move changes one place, and a state of value 0 is a goal."""

    def __init__(self, choices: Sequence[Sequence[Value]], initial: Iterable[Value] | None) -> None:
        self.choices = choices
        self.initial = tuple(values[0] for values in choices) if initial is None else tuple(initial)

    def successors(self, state: State) -> tuple[State, ...]:
        return tuple(
            (*state[:i], value, *state[i + 1 :])
            for i, values in enumerate(self.choices)
            for value in values
            if value != state[i]
        )

    def is_goal(self, state: State) -> bool:
        return self.value(state) == 0

    def random_state(self, rng: Random) -> State:
        return tuple(rng.choice(values) for values in self.choices)


class Queens(_Tuples):
    """A state lists each column's row, from 0. Its value is minus the attacking pairs."""

    def __init__(self, n: int, initial: Iterable[int] | None = None) -> None:
        super().__init__([range(n)] * n, initial)

    def value(self, state: State) -> int:
        return -attacking_pairs(state)


class CSPLandscape(_Tuples):
    """A state lists each variable's value. Its value is minus the violated constraints."""

    def __init__(self, csp: CSP, initial: Iterable[Value] | None = None) -> None:
        for x, values in csp.domains.items():
            if not values:
                raise InputError(f"{x} has an empty domain, so local search has no state to be in")
        super().__init__(list(csp.domains.values()), initial)
        self.csp = csp

    def assignment(self, state: State) -> Assignment:
        """The state as a complete assignment."""
        return dict(zip(self.csp.variables, state))

    def value(self, state: State) -> int:
        assignment = self.assignment(state)
        return -sum(not c.holds(assignment) for c in self.csp.constraints)


def attacking_pairs(rows: Sequence[int]) -> int:
    """The pairs of queens on one row or diagonal, whether or not another stands between."""
    pairs = combinations(enumerate(rows), 2)
    return sum(a == b or abs(a - b) == j - i for (i, a), (j, b) in pairs)


def non_attacking_pairs(rows: Sequence[int]) -> int:
    """The lectures' fitness of a board."""
    return len(rows) * (len(rows) - 1) // 2 - attacking_pairs(rows)
