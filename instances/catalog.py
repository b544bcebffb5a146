"""The problems that have a name, and `load`, which takes a name or a file."""

import os
import re
from collections.abc import Callable
from typing import NamedTuple

from . import generators, lectures, puzzles
from .csp import CSP
from .errors import InputError, did_you_mean
from .text import shortened


class Instance(NamedTuple):
    description: str
    build: Callable[[], CSP]


class Family(NamedTuple):
    """`build(size, seed)` is the member named FAMILY-SIZE-SEED. Sizes 2 to 10 suit every family."""

    description: str
    build: Callable[[int, int], CSP]
    sizes: range


def _planted(seed: int) -> bool | None:
    """An even seed plants a solution; an odd one leaves it to chance."""
    return None if seed % 2 else True


def _sudokus(side: int, pairwise: bool) -> Family:
    return Family(
        f"a {side}×{side} Sudoku with N blanks, as {'pairwise ≠' if pairwise else 'alldiffs'}",
        lambda n, seed: puzzles.random_sudoku(side, n, seed, _planted(seed), pairwise),
        range(1, side * side + 1),
    )


def _trees(description: str, largest: int, trees: int = 1, extra_edges: int = 0) -> Family:
    def build(n: int, seed: int) -> CSP:
        return generators.random_tree(n, 3, 0.4, seed, _planted(seed), trees, extra_edges)

    return Family(description, build, range(1, largest + 1))


INSTANCES = {
    "australia": Instance("map colouring, with the CMU slides' queues", lectures.australia),
    "australia-berkeley": Instance(
        "the same map, with the Berkeley note's queues", lectures.australia_berkeley
    ),
    "sudoku-aima": Instance("the 9×9 Sudoku of the AIMA slides", lectures.aima_sudoku),
    "sudoku-cmu": Instance("the 4×4 Sudoku of the CMU slides", lectures.cmu_sudoku),
    "sudoku-ubc": Instance("an empty 9×9 grid, scored as on the UBC slides", lectures.ubc_sudoku),
    "flights": Instance("F1 + F2 = 420, for bounds propagation", lectures.flights),
    "two-two-four": Instance("the cryptarithm TWO + TWO = FOUR", lectures.two_two_four),
    "notes-1": Instance("AIMA course notes: three variables that differ", lectures.notes_1),
    "notes-2": Instance("AIMA course notes: X1 < X2, X2 + X3 ≤ 5", lectures.notes_2),
    "notes-3": Instance("AIMA course notes: X1 + X2 = X3, X1 even", lectures.notes_3),
    "notes-abcd": Instance("AIMA course notes: the AC-3 exercise", lectures.notes_abcd),
}

FAMILIES = {
    "queens": Family(
        "N queens, one variable a column", lambda n, seed: generators.queens(n), range(1, 201)
    ),
    "queens-squares": Family(
        "N queens, one 0/1 variable a square",
        lambda n, seed: generators.queens_squares(n),
        range(1, 31),
    ),
    "map": Family(
        "a planar map of N regions, in 3 colours",
        lambda n, seed: generators.random_map(n, 3, seed),
        range(1, 10_001),
    ),
    "colouring": Family(
        "a random graph of N vertices, in 3 colours",
        lambda n, seed: generators.random_colouring(n, 3, 0.4, seed, _planted(seed)),
        range(1, 501),
    ),
    "sudoku4": _sudokus(4, pairwise=False),
    "sudoku4-pairs": _sudokus(4, pairwise=True),
    "sudoku9": _sudokus(9, pairwise=False),
    "sudoku9-pairs": _sudokus(9, pairwise=True),
    "cryptarithm": Family(
        "a sum of two two-letter words in base N, with carries",
        lambda n, seed: puzzles.random_cryptarithm(n, seed, _planted(seed)),
        range(2, 27),
    ),
    "job-shop": Family(
        "N steps on three machines, with a deadline",
        lambda n, seed: puzzles.random_job_shop(n, 3, seed, _planted(seed)),
        range(1, 101),
    ),
    "random": Family(
        "N variables with binary tables, density 0.5 and tightness 0.3",
        lambda n, seed: generators.random_binary(n, 3, 0.5, 0.3, seed, _planted(seed)),
        range(1, 501),
    ),
    "nary": Family(
        "N variables with N tables on up to three of them",
        lambda n, seed: generators.random_nary(n, 3, n, 3, 0.3, seed, _planted(seed)),
        range(1, 1001),
    ),
    "chain": Family(
        "N variables in a row",
        lambda n, seed: generators.random_chain(n, 3, 0.4, seed, _planted(seed)),
        range(1, 200_001),
    ),
    "tree": _trees("a tree of N variables", 200_000),
    "forest": _trees("N variables in three trees", 200_000, trees=3),
    "near-tree": _trees("a tree of N variables with two more edges", 1000, extra_edges=2),
}

_COLOURINGS = ("australia", "map", "colouring")
_LONGEST_CRYPTARITHM = 1000


def load(name_or_path: str | os.PathLike[str], colors: int | None = None) -> list[CSP]:
    """The problems in a file, or the built-in one of that name. A file wins over a name."""
    name = os.fspath(name_or_path)
    if os.path.exists(name) and not os.path.isdir(name):
        from .files import read

        return read(name, colors)
    key = re.sub(r"[\s_]+", "-", name.strip().lower()).replace("coloring", "colouring")
    key = re.sub(r"^(\d+)-queens$", r"queens-\1", key)
    csp = INSTANCES[key].build() if key in INSTANCES else _member(key) or _cryptarithm(name)
    if csp is None:
        raise InputError(_not_found(name, key))
    if colors is not None:
        generators.check_colors(colors, name, key.startswith(_COLOURINGS))
        csp = csp.with_domains(dict.fromkeys(csp.variables, generators.palette(colors)))
    return [csp]


def load_one(name_or_path: str | os.PathLike[str], colors: int | None = None) -> CSP:
    """As `load`, where exactly one problem is wanted."""
    problems = load(name_or_path, colors)
    if len(problems) != 1:
        raise InputError(f"{name_or_path} holds {len(problems)} problems: give a file with one")
    return problems[0]


def _member(key: str) -> CSP | None:
    parts = re.fullmatch(r"(.*?)-([0-9]{1,100})(?:-([0-9]{1,100}))?", key)
    if not parts or parts[1] not in FAMILIES:
        return None
    family, size = FAMILIES[parts[1]], int(parts[2])
    if size not in family.sizes:
        smallest, largest = family.sizes[0], family.sizes[-1]
        raise InputError(f"{key}: the size of {parts[1]} must be from {smallest} to {largest:,}")
    csp = family.build(size, int(parts[3] or 0))
    return csp if csp.name == key else CSP(csp.domains, csp.constraints, key)


def _cryptarithm(name: str) -> CSP | None:
    *addends, total = re.split("[+=]", "".join(name.split()))
    if not re.fullmatch("[^=]+=[^=+]+", name) or not all(map(str.isalpha, [*addends, total])):
        return None
    if len(name) > _LONGEST_CRYPTARITHM:
        raise InputError(f"a cryptarithm is limited to {_LONGEST_CRYPTARITHM:,} characters")
    return puzzles.cryptarithm(addends, total)


def _not_found(name: str, key: str) -> str:
    if key in FAMILIES:
        return f"{name} is a family of problems: add a size, as in {key}-8"
    if os.path.isdir(name):
        return f"{name}: this is a folder, not a file"
    size = re.search(r"(?<![a-z])\d+(-\d+)?$|\d+$", key)
    known = [*INSTANCES, *(f"{family}-{size[0] if size else 8}" for family in FAMILIES)]
    folder = os.path.dirname(name)
    if os.path.splitext(name)[1] or folder:
        beside = os.listdir(folder or ".") if os.path.isdir(folder or ".") else []
        return f"{name}: there is no such file.{did_you_mean(os.path.basename(name), beside)}"
    hint = did_you_mean(key, known) or " `cspgrade list` shows the built-in names."
    return f"{shortened(name)} is neither a file nor a built-in problem.{hint}"
