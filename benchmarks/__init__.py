"""Speed and memory, beside their targets. `make bench` runs them all; `ONLY=word` picks some."""
