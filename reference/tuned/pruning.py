"""The tuned solver's pruning rules. A domain is a bit mask over the places of its values."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from itertools import product
from math import prod
from typing import Any, TypeAlias

Cuts: TypeAlias = Iterable[tuple[int, int]]  # (variable, the values that it may keep)
Rule: TypeAlias = Callable[[list[int]], Cuts]  # is given the domains
_MOST_TUPLES = 200  # with more, a test on three or more variables is only forward checked


def pigeonholes(scope: list[int], domains: list[int]) -> Cuts:
    """An alldiff needs as many values as variables; with no spare, each must find a place."""
    once = twice = 0
    for x in scope:
        twice |= once & domains[x]
        once |= domains[x]
    if (spare := once.bit_count() - len(scope)) != 0:
        return [(scope[0], 0)] if spare < 0 else []
    alone = once & ~twice
    return [(x, 0 if own & (own - 1) else own) for x in scope if (own := domains[x] & alone)]


def not_taken(scope: list[int], domains: list[int]) -> Cuts:
    owner = {domains[x]: x for x in scope if domains[x].bit_count() == 1}
    free = ~sum(owner)
    return [(x, free) for x in scope if owner.get(domains[x]) != x]


def at_most(
    any_one: int, terms: list[tuple[int, int, list[int]]], bound: int, domains: list[int]
) -> Cuts:
    """Bounds propagation for a weighted sum that may not pass `bound`."""
    ends = [
        v[(domains[x] & -domains[x] if w > 0 else domains[x]).bit_length() - 1] for x, w, v in terms
    ]
    slack = bound - sum(term[1] * end for term, end in zip(terms, ends))
    if slack < 0:
        return [(any_one, 0)]
    return [
        (
            x,
            ~(-1 << bisect_right(v, end + slack // w))
            if w > 0
            else -1 << bisect_left(v, end - slack // -w),
        )
        for (x, w, v), end in zip(terms, ends)
    ]


def not_all(row: list[tuple[int, int]], domains: list[int]) -> Cuts:
    """A forbidden row, such as a clause: when all but one variable match it, that one must not."""
    last = None
    for x, bit in row:
        if domains[x] != bit:
            if last or not domains[x] & bit:
                return ()
            last = x, ~bit
    return [last or (row[0][0], 0)]


def listed(scope: list[int], rows: list[list[int]], domains: list[int]) -> Cuts:
    current = [domains[x] for x in scope]
    alive = [row for row in rows if all(map(int.__and__, row, current))]
    return zip(scope, map(sum, map(set, zip(*alive)))) if alive else [(scope[0], 0)]


def supported(
    scope: list[int], values: list[list[Any]], test: Callable[..., bool], domains: list[int]
) -> Cuts:
    """Try every tuple, once they are few or one variable alone is open."""
    sizes = [domains[x].bit_count() for x in scope]
    if prod(sizes) > max(_MOST_TUPLES, *sizes):
        return ()
    places = [{v[i]: i for i in bits(domains[x])} for x, v in zip(scope, values)]
    columns = zip(*(row for row in product(*places) if test(*row)))
    kept = [mask(map(place.__getitem__, set(column))) for place, column in zip(places, columns)]
    return zip(scope, kept or [0])


def allowed(test: Callable[[Any], bool], values: list[Any], domain: int) -> int:
    return mask(i for i in bits(domain) if test(values[i]))


def mask(places: Iterable[int]) -> int:
    return sum(1 << i for i in places)


def bits(mask: int) -> list[int]:
    if not mask & (mask - 1):
        return [mask.bit_length() - 1] if mask else []
    return [i for i, digit in enumerate(bin(mask)[:1:-1]) if digit == "1"]
