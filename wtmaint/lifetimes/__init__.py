"""Laws of time to failure."""
