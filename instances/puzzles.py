"""Sudoku, cryptarithms and job-shop scheduling. `solvable` is as in `instances.generators`."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from math import isqrt
from random import Random
from string import ascii_uppercase

from .constraints import AllDifferent, Constraint, Formula, Linear, relation
from .csp import CSP
from .errors import InputError
from .formulas import Tree


def sudoku_cells(side: int) -> list[str]:
    """A1, A2, … row by row: the letter is the row."""
    return [f"{row}{column + 1}" for row in ascii_uppercase[:side] for column in range(side)]


def sudoku_units(side: int) -> list[list[str]]:
    """The cells of each row, then of each column, then of each box."""
    cells, box = sudoku_cells(side), isqrt(side)
    rows = [cells[top : top + side] for top in range(0, len(cells), side)]
    corners = [(r, c) for r in range(0, side, box) for c in range(0, side, box)]
    boxes = [[x for row in rows[r : r + box] for x in row[c : c + box]] for r, c in corners]
    return rows + [cells[column::side] for column in range(side)] + boxes


def sudoku(grid: str, pairwise: bool = False, name: str = "sudoku") -> CSP:
    """A grid of 16 or 81 cells, with 0 or . for a blank. A given cell has a domain of one value.

    Each unit is one alldiff or, if `pairwise`, each pair of cells in a unit is one ≠.
    """
    marks = "".join(grid.split()).replace(".", "0")
    side = isqrt(len(marks))
    if len(marks) not in (16, 81):
        raise InputError(f"a Sudoku has 16 or 81 cells, not {len(marks)}")
    if wrong := sorted(set(marks) - set("0123456789"[: side + 1])):
        raise InputError(f"a {side}×{side} Sudoku cannot hold {wrong[0]}: use 1 to {side}, or .")
    domains = {
        x: [int(mark)] if int(mark) else range(1, side + 1)
        for x, mark in zip(sudoku_cells(side), marks)
    }
    if not pairwise:
        return CSP(domains, map(AllDifferent, sudoku_units(side)), name)
    pairs = dict.fromkeys(pair for unit in sudoku_units(side) for pair in combinations(unit, 2))
    return CSP(domains, (relation(x, "!=", y) for x, y in pairs), name)


def random_sudoku(
    side: int, blanks: int, seed: int = 0, solvable: bool | None = True, pairwise: bool = False
) -> CSP:
    """A shuffled full grid with cells rubbed out. It may have several solutions."""
    rng, box = Random(seed), isqrt(side)

    def lines() -> list[int]:
        bands = rng.sample(range(box), box)
        return [band * box + i for band in bands for i in rng.sample(range(box), box)]

    digits, rows, columns = rng.sample(range(1, side + 1), side), lines(), lines()
    grid = [digits[(r % box * box + r // box + c) % side] for r in rows for c in columns]
    changed, *others = rng.sample(range(side * side), side * side)
    if solvable is None:
        grid[changed] = rng.choice(digits)
    elif not solvable:  # the same digit twice in a row
        twin = changed + 1 if changed % side == 0 else changed - 1
        grid[changed] = grid[twin]
        others.remove(twin)
    for place in ([changed, *others] if solvable else others)[:blanks]:
        grid[place] = 0
    return sudoku("".join(map(str, grid)), pairwise, f"sudoku{side}-{blanks}")


def cryptarithm(addends: Sequence[str], total: str, base: int = 10) -> CSP:
    """Each letter is a different digit and no word starts with 0. C1, C2, … are the carries."""
    words = [word.upper() for word in (*addends, total)]
    if not addends or not all(word.isalpha() for word in words):
        raise InputError("a cryptarithm is words of letters, as in TWO+TWO=FOUR")
    letters, width = list(dict.fromkeys("".join(words))), max(map(len, words))
    carries = [f"C{i}" for i in range(1, width)]
    constraints: list[Constraint] = [AllDifferent(letters)]
    for i in range(width):
        column = Counter(carries[i - 1 : i] if i else [])
        column.update(word[-1 - i] for word in words[:-1] if i < len(word))
        column.subtract(words[-1][::-1][i : i + 1])
        column.subtract(dict.fromkeys(carries[i : i + 1], base))
        if terms := {x: weight for x, weight in column.items() if weight}:
            constraints.append(Linear(terms, terms.values(), "==", 0))
    leading = dict.fromkeys(word[0] for word in words if len(word) > 1)
    constraints += [Formula(("!=", ("var", x), ("const", 0))) for x in leading]
    domains = dict.fromkeys(letters, range(base)) | dict.fromkeys(carries, range(len(addends)))
    return CSP(domains, constraints, f"{'+'.join(words[:-1])}={words[-1]}")


def random_cryptarithm(base: int, seed: int = 0, solvable: bool | None = True) -> CSP:
    """The sum of two two-digit numbers in this base, spelt with letters."""
    rng = Random(seed)
    letters = rng.sample(ascii_uppercase, base)

    def spelt(number: int) -> str:
        return (spelt(number // base) if number >= base else "") + letters[number % base]

    x, y = (rng.randrange(base, base**2) for _ in range(2))
    total = x + y if solvable else rng.randrange(base, 2 * base**2)
    return cryptarithm([spelt(x), spelt(y)], spelt(x if solvable is False else total), base)


def job_shop(jobs: Sequence[Sequence[tuple[int, int]]], deadline: int, name: str = "") -> CSP:
    """Each job lists its steps as (machine, duration). J2_1 is when job 2 starts its first step.

    A job's steps run in order, a machine does one at a time, and all end by the deadline.
    """
    named = [{f"J{j}_{s}": step for s, step in enumerate(job, 1)} for j, job in enumerate(jobs, 1)]
    machine = {x: step[0] for job in named for x, step in job.items()}
    duration = {x: step[1] for job in named for x, step in job.items()}

    def before(x: str, y: str) -> Tree:
        return ("<=", ("+", ("var", x), ("const", duration[x])), ("var", y))

    trees = [before(x, y) for job in named for x, y in zip(job, list(job)[1:])]
    trees += [
        ("or", before(x, y), before(y, x))
        for x, y in combinations(machine, 2)
        if machine[x] == machine[y]
    ]
    starts = {x: range(deadline - time + 1) for x, time in duration.items()}
    return CSP(starts, map(Formula, trees), name)


def random_job_shop(
    steps: int, machines: int = 3, seed: int = 0, solvable: bool | None = None
) -> CSP:
    """`steps` steps in all, in jobs that visit each machine once; the last job may be shorter."""
    rng = Random(seed)
    jobs = [
        [(m, rng.randint(1, 3)) for m in rng.sample(range(machines), min(machines, left))]
        for left in range(steps, 0, -machines)
    ]
    machine_free, job_free, load = [0] * machines, [0] * len(jobs), [0] * machines
    for _, j, (m, time) in sorted(
        (s, j, step) for j, job in enumerate(jobs) for s, step in enumerate(job)
    ):
        machine_free[m] = job_free[j] = max(machine_free[m], job_free[j]) + time
        load[m] += time
    enough = max(job_free)
    too_short = max(*load, *(sum(time for _, time in job) for job in jobs)) - 1
    deadline = {True: enough, False: too_short, None: rng.randint(too_short, enough)}[solvable]
    return job_shop(jobs, deadline, f"job-shop-{steps}")
