model: inspection
currency: EUR
seed: 0
episodes: 12
income_per_day: 2352.0
years: 1.0
inspection: {cost: 2000.0, hours: 1.0}
belief: inspection
failures: hidden
probabilities: {}
components:
- name: blades
  degraded: {shape: 1.2, scale_years: 1.0}
  critical: {shape: 1.2, scale_years: 0.3}
  failed: {shape: 1.2, scale_years: 2.88}
  repair: {cost: 4560.0, hours: 3.0}
  replace: {cost: 228000.0, hours: 70.0}
training:
  steps: 512
  environments: 16
  rollout_steps: 8
  batch_size: 64
  layers: [6]
  imitation_steps: 300
  imitation_epochs: 2
  validations: 2
  validation_episodes: 10
  replay_size: 300
