"""The DuckDB file: opening it, migrating it, building its views, and storing loads and runs. Internal; no demography."""
