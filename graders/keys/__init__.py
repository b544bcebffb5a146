"""The answer key: each task's cases and what is expected of them."""
