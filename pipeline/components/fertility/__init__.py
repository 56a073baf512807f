"""Fertility: a projection's `national` and `regional` models, and the combined estimate's `forecast`."""
