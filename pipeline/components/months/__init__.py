"""Where a year's births, deaths and moves come from, month by month. Estimates and projections both use these.

`forecast` gives every month its expected events, from the models in `fertility`, `mortality` and `migration`. Each
source then replaces what it knows, the best last: `register`, `counted`, `tables`. `years` puts them together.
"""
