"""Voices that are independent of the reference: two solvers, and definitions by brute force."""
