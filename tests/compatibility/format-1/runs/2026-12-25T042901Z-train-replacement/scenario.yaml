model: replacement
currency: EUR
seed: 0
episodes: 12
setup_cost: 0.0
turbines: 1
cycle_years: 1
years: 3.0
components:
- name: part
  count: 1
  life: {shape: 2.0, scale_months: 12.0}
  preventive:
    cost: {mean: 10.0, swing: 0.2, peak_month: 1.0}
    downtime_days: 0.0
  corrective:
    cost: {mean: 50.0, swing: 0.2, peak_month: 1.0}
    downtime_days: 0.0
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
