"""The pass from records to counts, as a query for the cluster that holds the records."""
