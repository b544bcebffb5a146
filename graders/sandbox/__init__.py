"""Running a submission in a separate, confined process."""
