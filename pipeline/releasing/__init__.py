"""Publishing runs, and answering for their figures."""
