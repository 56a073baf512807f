"""Replaying the past with what was known then, and scoring it against what is known now."""

NAIVE = "naive"
