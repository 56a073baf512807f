"""Replaying the past with what was known then, and scoring it against what is known now.

Replays and outcomes meet in two temporary tables, `replayed` and `outcomes`, on the columns of `KEYS`.
"""

KEYS = "quantity, span, breakdown, category, end_date"
NAIVE = "naive"
