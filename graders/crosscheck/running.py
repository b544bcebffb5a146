"""Which checks meet which problems, and the tally of how they ended."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass, field
from functools import partial
from hashlib import blake2b
from multiprocessing import get_context
from random import Random
from signal import SIG_IGN, SIGINT, signal
from typing import NamedTuple

from graders.errors import GraderError
from instances import CSP, InputError

from . import (
    local_checks,
    oracle_checks,
    path_checks,
    propagation_checks,
    search_checks,
    structure_checks,
)
from .problems import FAMILIES
from .trials import Check, Outcome, Problem, Trial

CHECKS: dict[str, Check] = {
    **oracle_checks.CHECKS,
    **propagation_checks.CHECKS,
    **search_checks.CHECKS,
    **structure_checks.CHECKS,
    **path_checks.CHECKS,
    **local_checks.CHECKS,
}
_ROTATION = 13  # a prime, so that no turn keeps meeting the same ordering or inference
_SEED_STRIDE = 1_000_003  # runs with neighbouring seeds share no problem
_CHUNK = 20


class Job(NamedTuple):
    """A member of a family, or a `given` problem. With no `checks` named, all that suit it."""

    family: str
    seed: int
    checks: tuple[str, ...] = ()
    turn: int | None = None  # which share of a CSP's checks to run; None for all
    given: CSP | None = None
    colors: int | None = None  # what the given problem was read with

    def problem(self) -> Problem:
        return self.given or FAMILIES[self.family].build(Random(f"{self.family} {self.seed}"))


class Result(NamedTuple):
    job: Job
    fingerprint: bytes
    outcomes: dict[str, Outcome]


def generated(count: int, seed: int, families: Sequence[str], checks: Sequence[str]) -> list[Job]:
    """Families take turns. Unless checks are named, each problem gets its share of them."""
    if checks:
        kinds = tuple(CHECKS[name].takes for name in checks)
        families = [name for name in families if issubclass(FAMILIES[name].kind, kinds)]
    if not families:
        raise InputError("none of those checks applies to those families: leave out --family")
    most = max(FAMILIES[name].turns for name in families)
    cycle = [name for lap in range(most) for name in families if lap < FAMILIES[name].turns]
    turns: Counter[str] = Counter({name: i for i, name in enumerate(families)})
    jobs = []
    for i in range(count):
        family = cycle[i % len(cycle)]
        turns[family] += 1
        turn = None if checks else turns[family]
        jobs.append(Job(family, seed + i * _SEED_STRIDE, tuple(checks), turn))
    return jobs


def run_job(job: Job, seconds: float) -> Result:
    """Build the problem and run its checks."""
    problem = job.problem()
    names = [name for name in job.checks or CHECKS if isinstance(problem, CHECKS[name].takes)]
    if job.turn is not None and isinstance(problem, CSP):  # the oracles always meet
        names = names[:1] + names[1 + job.turn % _ROTATION :: _ROTATION]
    trial = Trial(problem, seconds)
    outcomes = {name: trial.outcome(CHECKS[name], job.seed)[0] for name in names}
    content = (problem.domains, problem.constraints) if isinstance(problem, CSP) else vars(problem)
    return Result(job, blake2b(repr(content).encode(), digest_size=8).digest(), outcomes)


def run_jobs(jobs: Sequence[Job], seconds: float, processes: int) -> Iterator[Result]:
    """The results in the order of the jobs, so a run does not depend on how it was shared out."""
    run = partial(run_job, seconds=seconds)
    processes = min(processes, len(jobs) // _CHUNK)
    if processes <= 1:
        yield from map(run, jobs)
        return
    # Not forked: OR-Tools has threads. Ctrl-C is left to this process.
    pool = ProcessPoolExecutor(processes, get_context("spawn"), signal, (SIGINT, SIG_IGN))
    try:
        yield from pool.map(run, jobs, chunksize=_CHUNK)
    except BrokenProcessPool:
        raise GraderError("a process died in the middle of a check") from None
    finally:
        pool.shutdown(cancel_futures=True)


@dataclass
class Tally:
    """Outcomes by check and by family, and each check's first disagreement and first time-out."""

    problems: Counter[str] = field(default_factory=Counter)
    fingerprints: set[bytes] = field(default_factory=set)
    total: Counter[Outcome] = field(default_factory=Counter)
    by_check: dict[str, Counter[Outcome]] = field(default_factory=dict)
    by_family: dict[str, Counter[Outcome]] = field(default_factory=dict)
    first: dict[tuple[str, Outcome], Job] = field(default_factory=dict)

    def firsts(self, outcome: Outcome) -> dict[str, Job]:
        """In the order of `CHECKS`, which puts a helper before its callers."""
        return {name: self.first[name, outcome] for name in CHECKS if (name, outcome) in self.first}


def tally(results: Iterable[Result]) -> Tally:
    """Count the outcomes."""
    counts = Tally()
    for job, fingerprint, outcomes in results:
        counts.problems[job.family] += 1
        counts.fingerprints.add(fingerprint)
        counts.total.update(outcomes.values())
        counts.by_family.setdefault(job.family, Counter()).update(outcomes.values())
        for name, outcome in outcomes.items():
            counts.by_check.setdefault(name, Counter())[outcome] += 1
            counts.first.setdefault((name, outcome), job)
    counts.by_check = {name: counts.by_check[name] for name in CHECKS if name in counts.by_check}
    return counts
