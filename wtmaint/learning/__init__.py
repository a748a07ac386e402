"""Gymnasium and Stable-Baselines3 adapters, PPO, DQN and checkpoints. Only here is torch used."""
