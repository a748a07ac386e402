# blade-age with the paper's own PPO settings, and none of the aids
extends: blade-age.yaml
training:
  steps: 2000000
  environments: 5
  rollout_steps: 1000
  batch_size: 5000
  epochs: 10
  layers: [64, 64]
  learning_rate: 5e-5
  learning_rate_decay: 0
  discount: 0.998
  gae_lambda: 0.95
  clip_range: 0.1
  entropy: 0
  reward_scale: 1e6
  stagger: false
  keep_best: false
  expected_costs: false
  subtract_income: false
  shaping: false
  estimates: false
  rare_inspections: false
