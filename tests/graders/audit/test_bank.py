"""Every fault loses points and every fair variant gets full marks, in the real sandbox."""

from functools import cache

import pytest

from graders.assignment.model import Assignment
from graders.audit.variants import bank, submission_with
from graders.judging.grader import Grader
from graders.keys.key import Key
from graders.tasks import TOPIC_OF


@cache
def key_for(task, conventions):
    return Key(Assignment().only([task]).under(**dict(conventions)))


@pytest.mark.parametrize("variant", bank(), ids=lambda variant: variant.title)
def test_variant(variant):
    key = key_for(variant.task, tuple(variant.conventions().items()))
    with Grader(submission_with(variant), key) as grader:
        verdict, _ = grader.verdict(variant.task)
    if variant.fair:
        assert verdict.failures == []
    else:
        # A public case catches it, so no choice of secret seed can let it through.
        assert any(not failure.case.hidden for failure in verdict.failures)
        assert sum(verdict.shares.values()) < 1
        accident = verdict.lead.accident
        assert not accident or not accident.message.startswith(("NameError", "Unbound", "Syntax"))
        assert not accident or accident.kind != "import"


def test_the_bank_covers_every_task_both_ways():
    variants = bank()
    for fair in (True, False):
        assert {v.task for v in variants if v.fair == fair} == set(TOPIC_OF)
    assert len({v.title for v in variants}) == len(variants)
    assert all(bool(v.cause) != v.fair for v in variants)
