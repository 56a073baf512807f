"""Reading tidy files, refusing what is wrong with them, and appending them to the warehouse."""
