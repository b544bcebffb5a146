"""Checking a trace that a person typed against the run that it claims to be."""
