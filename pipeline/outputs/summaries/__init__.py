"""A run on one screen, for the command line and for notebooks."""
