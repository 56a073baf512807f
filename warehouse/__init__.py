"""The DuckDB file: opening and migrating it, building its views, and storing loads and runs. No demography."""
