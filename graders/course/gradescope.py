"""Who handed in each folder of a Gradescope export."""

import io
import re
from collections.abc import Iterator

from instances.errors import InputError

from .entries import Student
from .listing import Item

METADATA = "submission_metadata.yml"
MAX_METADATA_BYTES = 1_000_000_000  # it holds the output of every attempt of every student
_MAX_BLOCK_CHARACTERS = 100_000


def submitters(metadata: Item) -> dict[str, list[Student]]:
    """Folder → its students: none, if that part of the file cannot be read."""
    if metadata.open is None or metadata.size > MAX_METADATA_BYTES:
        limit = f"is larger than the limit of {MAX_METADATA_BYTES // 10**6} MB"
        raise InputError(f"{METADATA} {metadata.obstacle or limit}")
    try:
        with io.TextIOWrapper(metadata.open(), "utf-8-sig", "replace") as file:
            lines = iter(lambda: file.readline(_MAX_BLOCK_CHARACTERS), "")
            blocks = _blocks(lines)
    except Exception as error:  # zipfile raises a dozen kinds for a damaged archive
        raise InputError(f"{METADATA} cannot be read ({error})") from None
    return {folder: _students(block) for folder, block in blocks.items()}


def _blocks(lines: Iterator[str]) -> dict[str, str]:
    """Only the lists of submitters are parsed: the rest is huge, and not always valid YAML."""
    blocks: dict[str, str] = {}
    folder, indent, inside, whole = "", "", False, True
    for line in lines:
        continued, whole = not whole, line.endswith("\n")
        if continued or not line.strip():
            continue
        if key := re.fullmatch(r"""["']?(\w[^:"']*)["']?:\s*""", line):
            folder, indent, inside = key[1], "", False
        elif inside and line.startswith((f"{indent}-", f"{indent} ")):
            blocks[folder] = (blocks[folder] + line)[:_MAX_BLOCK_CHARACTERS]
        else:
            indent = indent or line[: len(line) - len(line.lstrip(" "))]
            if inside := bool(folder) and line.startswith(f"{indent}:submitters:"):
                blocks[folder] = line
    return blocks


def _students(block: str) -> list[Student]:
    import yaml

    try:  # this loader makes only text, so an ID such as 007 keeps its zeros
        people = yaml.load(block, yaml.BaseLoader)[":submitters"]
        fields = [[person.get(key, "") for key in (":name", ":sid", ":email")] for person in people]
        return [Student(n.strip() or e, "", s.strip(), e.strip()) for n, s, e in fields]
    except (yaml.YAMLError, AttributeError, KeyError, TypeError, RecursionError):
        return []
