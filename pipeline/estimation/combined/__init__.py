"""The combined estimate: from the latest stock to a quarter, with each month from the best source that has it."""
