"""The models of fertility, mortality and migration, which estimates and projections share.

A projection's models are the subclasses of `model.Model`, and are given a `projection_context`. Each component's
`forecast` is the combined estimate's, and is given a `forecast_context`. The official estimate reads the same trends
as the projections that follow it.
"""
