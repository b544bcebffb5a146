"""`cspgrade crosscheck`: compare the reference with the oracles."""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Collection, Sequence
from pathlib import Path

from tqdm import tqdm

from graders.crosscheck import findings, running, summary
from graders.crosscheck.problems import FAMILIES
from instances import CSP, InputError, catalog
from instances.errors import did_you_mean

_DEFAULT_COUNT = 1000
_MOST_PROBLEMS = 1_000_000
_MOST_SECONDS = 86_400


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("instances", nargs="*", metavar="INSTANCE", help="check these, not generated problems")
    add("--colors", "--colours", type=int, metavar="K", help="how many colours a graph may use")
    add("--count", type=int, metavar="N", help=f"problems to generate (default: {_DEFAULT_COUNT})")
    add("--seed", type=int, default=0, metavar="N", help="default: %(default)s")
    add("--family", action="append", metavar="NAME", help=f"only from: {', '.join(FAMILIES)}")
    add("--check", action="append", metavar="NAME", help="run only this, as in ac3 or ac3:cmu,stop")
    add("--jobs", type=int, metavar="N", help="processes (default: one a core, at most 8)")
    add(
        "--out",
        type=Path,
        default="disagreements",
        metavar="DIR",
        help="where disagreements are saved (default: %(default)s)",
    )
    add(
        "--time-limit",
        type=float,
        default=10,
        metavar="SECONDS",
        help="for each check and each oracle; after it the check is unknown (default: %(default)s)",
    )
    add("--json", action="store_true", help="print the result as JSON")


def run(args: Namespace) -> int:
    """Status 1 if anything disagreed, or if nothing at all was confirmed."""
    _refuse_nonsense(args)
    jobs, seconds = _jobs(args), args.time_limit
    results = running.run_jobs(jobs, seconds, args.jobs or min(os.cpu_count() or 1, 8))
    pause = 0.1 if sys.stderr.isatty() else 10  # a log keeps every redrawing
    bar = tqdm(results, "checking", len(jobs), unit="problem", mininterval=pause)
    tally = running.tally(bar)
    failed = tally.firsts("disagreed").items()
    found = [
        findings.finding(check, job, seconds, args.out)
        for check, job in tqdm(failed, "shrinking", mininterval=pause, disable=not failed)
    ]
    print((summary.as_json if args.json else summary.as_text)(tally, found))
    return int(bool(found) or not tally.total["agreed"])


def _refuse_nonsense(args: Namespace) -> None:
    for option, most in (("count", _MOST_PROBLEMS), ("jobs", 256), ("time-limit", _MOST_SECONDS)):
        value = getattr(args, option.replace("-", "_"))
        if value is not None and not 0 < value <= most:
            raise InputError(f"--{option} must be above 0 and at most {most:,}, not {value}")
    if args.instances and (args.family or args.count):
        raise InputError("--family and --count generate problems: leave them out, or the INSTANCE")
    if args.colors is not None and not args.instances:
        raise InputError("--colors needs an INSTANCE that is a graph")
    nearest = next(folder for folder in (args.out, *args.out.parents) if folder.exists())
    if not nearest.is_dir():
        raise InputError(f"--out {args.out}: {nearest} is a file, not a folder")


def _jobs(args: Namespace) -> list[running.Job]:
    checks = _named(args.check or [], running.CHECKS, "check")
    if not args.instances:
        listed = [name for names in args.family or [] for name in names.split(",")]
        families = _named(listed, FAMILIES, "family") or list(FAMILIES)
        return running.generated(args.count or _DEFAULT_COUNT, args.seed, families, checks)
    if checks and not any(issubclass(CSP, running.CHECKS[name].takes) for name in checks):
        raise InputError("none of those checks applies to a CSP: leave out the INSTANCE")
    return [
        running.Job(name, args.seed, tuple(checks), given=csp, colors=args.colors)
        for name in args.instances
        for csp in catalog.load(name, args.colors)
    ]


def _named(words: Sequence[str], known: Collection[str], what: str) -> list[str]:
    """The known names that were asked for. `ac3` stands for each `ac3:…`."""
    stems = dict.fromkeys(name.partition(":")[0] for name in known)
    wanted = [word.strip().lower() for word in words]
    for word in wanted:
        if word not in known and word not in stems:
            hint = did_you_mean(word, [*stems, *known]) or f" Choose from {', '.join(stems)}."
            raise InputError(f"--{what} {word}: there is no such {what}.{hint}")
    return [name for name in known if name in wanted or name.partition(":")[0] in wanted]
