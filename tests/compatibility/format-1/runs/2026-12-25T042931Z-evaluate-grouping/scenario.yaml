model: grouping
currency: EUR
seed: 0
episodes: 12
turbines: 3
years: 3.0
setup_cost: 30.0
life: {shape: 2.0, scale_months: 36.0}
preventive:
  cost: {mean: 10.0, swing: 0.2, peak_month: 1.0}
  downtime_days: 0.0
corrective:
  cost: {mean: 50.0, swing: 0.2, peak_month: 1.0}
  downtime_days: 0.0
start: new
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
