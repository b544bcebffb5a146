"""Both AC-3 walk-throughs, queue by queue, whatever Python's hash seed is."""

import json
import os
import subprocess
import sys

import pytest

# The arc or assignment | what is removed | the queue afterwards.
CMU = """
WA=red  |       | SA>WA NT>WA
SA>WA   | red   | NT>WA WA>SA NT>SA Q>SA NSW>SA V>SA
NT>WA   | red   | WA>SA NT>SA Q>SA NSW>SA V>SA WA>NT SA>NT Q>NT
WA>SA   |       | NT>SA Q>SA NSW>SA V>SA WA>NT SA>NT Q>NT
NT>SA   |       | Q>SA NSW>SA V>SA WA>NT SA>NT Q>NT
Q>SA    |       | NSW>SA V>SA WA>NT SA>NT Q>NT
NSW>SA  |       | V>SA WA>NT SA>NT Q>NT
V>SA    |       | WA>NT SA>NT Q>NT
WA>NT   |       | SA>NT Q>NT
SA>NT   |       | Q>NT
Q>NT    |       |
Q=green |       | NT>Q SA>Q NSW>Q
NT>Q    | green | SA>Q NSW>Q WA>NT SA>NT Q>NT
SA>Q    | green | NSW>Q WA>NT SA>NT Q>NT WA>SA NT>SA Q>SA NSW>SA V>SA
NSW>Q   | green | WA>NT SA>NT Q>NT WA>SA NT>SA Q>SA NSW>SA V>SA V>NSW Q>NSW SA>NSW
WA>NT   |       | SA>NT Q>NT WA>SA NT>SA Q>SA NSW>SA V>SA V>NSW Q>NSW SA>NSW
SA>NT   | blue  | Q>NT WA>SA NT>SA Q>SA NSW>SA V>SA V>NSW Q>NSW SA>NSW
"""
BERKELEY = """
Q=green |       | SA>V V>SA SA>NSW NSW>SA SA>NT NT>SA V>NSW NSW>V
SA>V    |       | V>SA SA>NSW NSW>SA SA>NT NT>SA V>NSW NSW>V
V>SA    | blue  | SA>NSW NSW>SA SA>NT NT>SA V>NSW NSW>V SA>V
SA>NSW  |       | NSW>SA SA>NT NT>SA V>NSW NSW>V SA>V
NSW>SA  | blue  | SA>NT NT>SA V>NSW NSW>V SA>V SA>NSW
SA>NT   | blue  | NT>SA V>NSW NSW>V SA>V SA>NSW
"""
COMMANDS = """
from graders.cli import main
for run in ("australia cmu", "australia-berkeley berkeley", "australia-berkeley berkeley --last-only"):
    name, *options = run.split()
    main(["trace", "ac3", name, "--assign=WA=red", "--assign=Q=green", "--format=json", "--dialect", *options])
    print("@", flush=True)
"""  # noqa: E501


def rows(table):
    return [[cell.strip() for cell in line.split("|")] for line in table.strip().split("\n")]


def shown(trace):
    found = []
    for step in (step for step in trace["steps"] if "queue" in step):
        queue = " ".join(map(">".join, step["queue"]))
        if step["step"]:
            found.append([">".join(step["arc"]), " ".join(step["removed"]), queue])
        else:
            found.append(["=".join(*step["arc"].items()), "", queue])
    return found


@pytest.mark.parametrize("hash_seed", ["0", "1", "4242"])
def test_the_general_code_gives_every_queue(hash_seed):
    environment = os.environ | {"PYTHONHASHSEED": hash_seed}
    out = subprocess.check_output([sys.executable, "-c", COMMANDS], env=environment, text=True)
    cmu, berkeley, last_only = map(json.loads, out.split("@")[:3])
    assert shown(cmu) == rows(CMU)
    assert shown(last_only) == rows(BERKELEY)
    # Propagating after WA=red as well removes nothing more, so the note's part is the same.
    assert shown(berkeley)[-6:] == rows(BERKELEY)
    assert not any(removed for _, removed, _ in shown(berkeley)[:-6])
    assert cmu["result"] == berkeley["result"] == {"words": "wipe-out", "data": ["SA"]}
