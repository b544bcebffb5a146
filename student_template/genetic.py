"""The genetic algorithm and its operators. An individual is a tuple of genes."""

from collections.abc import Callable, Sequence
from math import inf
from random import Random

from instances import Value
from instances.landscapes import Fitness, Individual


def random_selection(population: Sequence[Individual], fitness: Fitness, rng: Random) -> Individual:
    """One member of the population, drawn with probability in proportion to fitness(member).

    A fitness is never negative, but may be 0 or a fraction. They are never all 0. An individual
    that stands in the population twice has two chances.
    """
    raise NotImplementedError


def reproduce(x: Individual, y: Individual, rng: Random) -> Individual:
    """The tuple x[:c] + y[c:], where c is any of 1, 2, …, len(x), each as likely as the next."""
    raise NotImplementedError


def mutate(individual: Individual, genes: Sequence[Value], rng: Random) -> Individual:
    """A tuple like `individual`, but with one of `genes` at one place.

    Each place is as likely as the next, and so is each gene, even the one that was there before.
    """
    raise NotImplementedError


def genetic_algorithm(
    population: Sequence[Individual],
    fitness: Fitness,
    mutation: Callable[[Individual], Individual],
    mutation_rate: float,
    generations: int,
    rng: Random,
    fit_enough: float = inf,
) -> Individual:
    """Breed up to `generations` new populations, at least one. Return the fittest of the last.

    A new population has as many children as the old one has members, and none of those survives.
    For each child, draw two parents from the old population as `random_selection` does (they may be
    the same one), and cross them as `reproduce` does. Then, with probability `mutation_rate`,
    replace the child by mutation(child). Stop early after making a new population in which some
    member's fitness is at least `fit_enough`.
    """
    raise NotImplementedError
