# blade-inspected with the paper's own PPO settings, whose only aid is expected costs
extends: blade-age-paper.yaml
belief: inspection
training:
  steps: 6000000
  rollout_steps: 2048
  batch_size: 64
  learning_rate: 3e-4
  discount: 0.995
  expected_costs: true
