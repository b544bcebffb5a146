"""Naming the likely cause of a failure, when it looks like a known fault and like no other."""

from collections.abc import Iterable

from graders.keys.key import Hint


def likely_cause(symptoms: Iterable[str], hints: Iterable[Hint]) -> str:
    """The cause in a sentence, or nothing. A near match is too often another fault."""
    shown = set(symptoms)
    causes = {cause for cause, known in hints if shown and shown == set(known)}
    return causes.pop() if len(causes) == 1 else ""
