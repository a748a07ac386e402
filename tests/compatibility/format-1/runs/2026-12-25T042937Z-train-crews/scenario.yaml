model: crews
currency: EUR
seed: 0
episodes: 12
turbines: 6
crews: 1
days: 12
life: {shape: 1.0, scale_days: 30.0}
prognosis: {error_days: 5.0, correlation: 0.0}
preventive: {cost: 180.0, mean_days: 0.340136}
corrective: {cost: 2247.0, mean_days: 0.546448}
crew_cost_per_day: 0.0
full_income_per_day: 96.0
power: {mean: 0.5, amplitude: 0.65, period_days: 24.0, noise: 0.35}
forecast: {days: 2, error: 0.03}
training:
  steps: 3000
  environments: 16
  rollout_steps: 8
  batch_size: 64
  layers: [6]
  imitation_steps: 300
  imitation_epochs: 2
  validations: 2
  validation_episodes: 10
  replay_size: 300
