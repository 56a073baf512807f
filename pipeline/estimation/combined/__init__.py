"""The combined estimate: from the latest stock to a quarter, with each month from the best source that has it.

`forecast` gives every month its expected events, from each component's forecast. Each of the `sources` then replaces
what it knows, in `meeting`. `years` puts them together.
"""
