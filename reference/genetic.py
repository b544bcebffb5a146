"""The genetic algorithm and its operators. An individual is a tuple of genes."""

from collections.abc import Callable, Sequence
from math import inf
from random import Random

from instances import Value
from instances.landscapes import Fitness, Individual


def random_selection(population: Sequence[Individual], fitness: Fitness, rng: Random) -> Individual:
    """One individual, drawn in proportion to fitness; uniformly if every fitness is 0."""
    weights = [fitness(individual) for individual in population]
    return rng.choices(population, weights if any(weights) else None)[0]


def reproduce(x: Individual, y: Individual, rng: Random) -> Individual:
    """The first c genes of x and the rest of y, for a random c from 1 to n."""
    c = rng.randint(1, len(x))
    return x[:c] + y[c:]


def mutate(individual: Individual, genes: Sequence[Value], rng: Random) -> Individual:
    """The individual with a random gene put at a random place."""
    place = rng.randrange(len(individual))
    return (*individual[:place], rng.choice(genes), *individual[place + 1 :])


def genetic_algorithm(
    population: Sequence[Individual],
    fitness: Fitness,
    mutation: Callable[[Individual], Individual],
    mutation_rate: float,
    generations: int,
    rng: Random,
    fit_enough: float = inf,
) -> Individual:
    """Breed whole new generations until one has a member that is fit enough, or time is up."""
    for _ in range(generations):
        new_population = []
        for _ in population:
            x = random_selection(population, fitness, rng)
            y = random_selection(population, fitness, rng)
            child = reproduce(x, y, rng)
            if rng.random() < mutation_rate:
                child = mutation(child)
            new_population.append(child)
        population = new_population
        if max(map(fitness, population)) >= fit_enough:
            break
    return max(population, key=fitness)
