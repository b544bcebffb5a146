"""Watching a function from outside. The reference and submissions are watched alike."""
