# The first case with Stable-Baselines3's default settings, under which the paper's policy collapsed
extends: inspection/blade-age-paper
training:
  rollout_steps: 2048
  batch_size: 64
  learning_rate: 3e-4
  discount: 0.99
  clip_range: 0.2
