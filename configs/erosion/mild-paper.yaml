# mild with the paper's own prioritised DQN, and none of our aids
extends: mild.yaml
training:
  observation: paper
  steps: 1000000
  environments: 16 # the paper plays one
  layers: [300, 600, 150]
  learning_rate: 1e-4
  learning_rate_decay: 0
  batch_size: 128
  discount: 0.98 # the paper tries 0.95 to 1
  return_steps: 1
  target_update_steps: 10000
  exploration_start: 0.6
  exploration_end: 0.03
  exploration_share: 0.1
  prioritised: true
  priority_exponent: 0.6
  priority_correction: 0.4
  double: false
  shaping: false
  stagger: false
  keep_best: false
