"""From a file to labelled cells."""
