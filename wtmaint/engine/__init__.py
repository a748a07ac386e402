"""What all models share: the protocols, Monte Carlo, statistics, tuning and playback."""
