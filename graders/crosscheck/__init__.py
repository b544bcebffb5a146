"""The reference, compared with the oracles and the definitions on generated problems."""
