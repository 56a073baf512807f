"""A run's figures as tables, at any level and age grouping, and as files."""
