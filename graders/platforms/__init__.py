"""Graders for Gradescope and PrairieLearn, which need nothing installed."""
