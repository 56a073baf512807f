"""The register's side of an estimate: its estimators, and counts made on a cluster."""
