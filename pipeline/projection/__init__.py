"""Projections: a model for each component, chosen in TOML, and the same engine as the estimate."""
