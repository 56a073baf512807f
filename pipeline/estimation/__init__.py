"""The quarterly estimate: INE, Estimaciones de la Población Actual (2012)."""
