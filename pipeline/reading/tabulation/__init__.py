"""From a statistical table, in any shape, to the rows of one kind. `steps.py` gives the order of the work."""
