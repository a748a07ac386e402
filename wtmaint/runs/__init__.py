"""A run's life: its folder and provenance, resuming, job files, workers and the cluster."""
