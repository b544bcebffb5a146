"""Tasks, observation, judging, oracles, the sandbox, reports and the command line."""
