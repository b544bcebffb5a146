"""Evidence that the grader is right: known faults, fair variants and mutants."""
