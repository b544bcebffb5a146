"""Traces for instructors: making them, showing them and checking those that people type."""
