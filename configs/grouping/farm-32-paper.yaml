# farm-32 with the paper's own DQN settings and aids (its Appendix E), and none of ours
extends: farm-32.yaml
training:
  steps: 1400000 # about 3,900 episodes, when its exploration has fallen below 0.03
  environments: 64 # the paper plays one, and takes a gradient step after each decision
  rollout_steps: 1
  gradient_steps: 1
  layers: [60, 50]
  learning_rate: 0.001
  learning_rate_per_episode: 0.95
  target_update_steps: 1800 # 5 episodes
  exploration_start: 1
  exploration_end: 0.01
  exploration_decay: 0.001
  discount: 0.99 # the paper states no discount, batch or memory size
  batch_size: 128
  replay_size: 100000
  loss: squared
  random_starts: true
  age_floor: true
  skip_idle: true
  shaping: false
  gains: false
  double: false
  stagger: false
  keep_best: false
