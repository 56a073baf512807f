"""A run as one HTML page that a director can read."""
