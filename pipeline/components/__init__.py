"""The models of fertility, mortality and migration, which estimates and projections share."""
