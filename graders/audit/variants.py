"""The bank: wrong and fair solutions, each a small named edit of the reference.

It is stored in bank/, one TOML file a topic:

    [[fault]]                   # or [[fair]]
    name = "never-requeues"
    task = "ac3"
    cause = "…"                 # faults only: the hint, which must not give the code away
    when = { order = "exact" }  # the conventions under which it is wrong, or fair; lists allowed
    edit = [["old", "new"]]     # each old text must stand just once in the task's function
    code = "def ac3(…): …"      # added to the end of the module, where it replaces the function
"""

import os
import re
from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from graders.errors import GraderError
from graders.observation.reference import reference_text
from graders.sandbox.submission import Submission
from graders.tasks import TOPIC_OF, TOPICS

FOLDER = os.path.join(os.path.dirname(__file__), "bank")


class Variant(NamedTuple):
    """One entry. `within` names the function to edit, if that is not the task's own."""

    fair: bool
    name: str
    task: str
    cause: str = ""
    when: Mapping[str, Any] = {}
    edit: tuple[tuple[str, str], ...] = ()
    within: str = ""
    code: str = ""

    @property
    def title(self) -> str:
        """Such as ac3/never-requeues."""
        return f"{self.task}/{self.name}"

    def applies(self, conventions: Mapping[str, str]) -> bool:
        """Whether it is wrong, or fair, under those conventions."""
        return all(conventions[name] in _listed(choices) for name, choices in self.when.items())

    def conventions(self) -> dict[str, str]:
        """Some conventions under which it applies."""
        return {name: _listed(choices)[0] for name, choices in self.when.items()}

    def applied_to(self, text: str) -> str:
        """The text of the task's module, with this edit made."""
        function = re.search(
            rf"^def {self.within or self.task}\(.*?(?=^def |\Z)", text, re.M | re.S
        )
        body = function[0] if function else ""
        for old, new in self.edit:
            if body.count(old) != 1:
                raise GraderError(f"the bank's {self.title} no longer fits the reference: {old!r}")
            body = body.replace(old, new)
        edited = text[: function.start()] + body + text[function.end() :] if function else text
        return f"{edited}\n\n{self.code}"


def submission_with(*variants: Variant) -> Submission:
    """The whole reference as a submission, with those edits made."""
    texts = {topic: reference_text(topic) for topic in TOPICS}
    for variant in variants:
        texts[TOPIC_OF[variant.task]] = variant.applied_to(texts[TOPIC_OF[variant.task]])
    return Submission({f"{t}.py": [(f"{t}.py", text)] for t, text in texts.items()}, {}, [])


def bank(task: str | None = None) -> list[Variant]:
    """Every variant, or those of one task."""
    topics = [TOPIC_OF[task]] if task else TOPICS
    return [v for topic in topics for v in _topic(topic) if task in (None, v.task)]


@cache
def _topic(topic: str) -> list[Variant]:
    import tomllib  # not on Python 3.10, which only ever gets keys that are already built

    with open(os.path.join(FOLDER, f"{topic}.toml"), "rb") as file:
        entries = tomllib.load(file)
    return [Variant(kind == "fair", **entry) for kind in entries for entry in entries[kind]]


def _listed(choices: str | list[str]) -> list[str]:
    return [choices] if isinstance(choices, str) else choices
