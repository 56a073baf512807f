"""Migration: a projection's `immigration`, `emigration` and `internal`, and the combined estimate's `forecast`."""
