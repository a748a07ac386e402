"""What the studies of policies share: preparing them, scoring them, and saying what came out."""
