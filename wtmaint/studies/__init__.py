"""One class for each command that has results, and what it takes to run one into a folder."""
