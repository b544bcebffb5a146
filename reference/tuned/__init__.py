"""Faster ways to the same answers. They are not graded, and need not read like a slide."""
