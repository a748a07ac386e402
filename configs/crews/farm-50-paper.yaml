# farm-50 with the paper's flat observation, its imitation and its PPO settings
extends: farm-50.yaml
training:
  observation: paper
  imitate: predictive
  imitation_steps: 500000
  imitation_epochs: 40
  steps: 1000000
  environments: 8
  layers: [64, 64]
  clip_range: 0.2
  shaping: false
  # The paper states none of the rest.
  rollout_steps: 256
  batch_size: 512
  learning_rate: 2.5e-4
  discount: 0.99
  gae_lambda: 0.95
