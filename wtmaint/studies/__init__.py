"""One module for each command that has results, and the scoring that they share."""
