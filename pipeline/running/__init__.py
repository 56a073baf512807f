"""What every run shares: its scope, territory, findings, arrays and stored tables."""
