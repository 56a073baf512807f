"""What is known of a year's months, from the worst source to the best: `register`, `counted`, `tables`."""
