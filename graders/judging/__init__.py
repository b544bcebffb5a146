"""From observations to verdicts, scores and feedback."""
