"""Failures that are ours, not the student's."""


class GraderError(Exception):
    """The grader could not do its job. This is never turned into a score."""
