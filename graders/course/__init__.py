"""Grading a class: from a platform's download to the files that go back to it."""
