"""A run's settings: a preset, with the user's file and `--set` values laid over it, and validated."""
