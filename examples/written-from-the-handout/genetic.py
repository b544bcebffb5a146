"""Genetic: a student's solution."""

from collections.abc import Callable, Sequence
from math import inf
from random import Random

from instances import Value
from instances.landscapes import Fitness, Individual


def random_selection(
    population: Sequence[Individual], fitness: Fitness, rng: Random
) -> Individual:
    weights = [fitness(member) for member in population]
    if sum(weights) == 0:
        return rng.choice(population)
    return rng.choices(population, weights=weights)[0]


def reproduce(x: Individual, y: Individual, rng: Random) -> Individual:
    c = rng.randint(1, len(x))
    return x[:c] + y[c:]


def mutate(individual: Individual, genes: Sequence[Value], rng: Random) -> Individual:
    copy = list(individual)
    place = int(rng.random() * len(copy))
    copy[place] = rng.choice(genes)
    return tuple(copy)


def genetic_algorithm(
    population: Sequence[Individual],
    fitness: Fitness,
    mutation: Callable[[Individual], Individual],
    mutation_rate: float,
    generations: int,
    rng: Random,
    fit_enough: float = inf,
) -> Individual:
    for _ in range(generations):
        children = []
        while len(children) < len(population):
            mum = random_selection(population, fitness, rng)
            dad = random_selection(population, fitness, rng)
            child = reproduce(mum, dad, rng)
            if rng.uniform(0, 1) < mutation_rate:
                child = mutation(child)
            children.append(child)
        population = children
        if max(map(fitness, population)) >= fit_enough:
            break
    return max(population, key=fitness)
