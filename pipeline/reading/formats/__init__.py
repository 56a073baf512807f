"""The readers. Each gives a file as a `Table` of texts and figures, and knows nothing of what they mean."""
