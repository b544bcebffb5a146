"""Naming the likely cause of a failure, when it looks like a known fault and like no other."""

from collections.abc import Iterable

from graders.keys.key import Hint

MIN_LIKENESS = 0.8  # shared symptoms, as a share of all that either has
MIN_LEAD = 0.1  # over the nearest other cause


def likely_cause(symptoms: Iterable[str], hints: Iterable[Hint]) -> str:
    """The cause in a sentence, or nothing: silence is better than a guess."""
    shown = set(symptoms)
    likeness: dict[str, float] = {}
    for cause, known in hints if shown else ():
        share = len(shown.intersection(known)) / len(shown.union(known))
        likeness[cause] = max(share, likeness.get(cause, 0))
    first, second, *_ = [*sorted(likeness.values(), reverse=True), 0, 0]
    if first < MIN_LIKENESS or second == first or (first < 1 and first - second < MIN_LEAD):
        return ""
    return max(likeness, key=likeness.__getitem__)
