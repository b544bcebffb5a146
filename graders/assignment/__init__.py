"""What an instructor decides: tasks, points, conventions and limits."""
