model: erosion
currency: GBP
seed: 0
episodes: 12
years: 1.5
site:
  climate:
    wind_ms: [11.76, 10.64, 10.09, 8.77, 8.47, 8.02, 7.83, 8.11, 9.17, 10.3, 10.6, 11.21]
    weibull_shape: 2.2
    wave_m: {mean: 1.5, swing: 0.3, peak_month: 1.0}
    rain_mm: 62.5
    wet_share: 0.08
    rain_spread: 1.0
  columns: {}
  units: {}
  missing: []
  hub_height_m: 90.0
  power_curve: {rated_kw: 5000.0, cut_in_ms: 3.0, rated_ms: 11.4, cut_out_ms: 25.0}
  price_per_mwh: 50.0
rotor:
  radius_m: 63.0
  rpm:
    '3': 6.97
    '4': 7.18
    '5': 7.51
    '6': 7.94
    '7': 8.47
    '8': 9.16
    '9': 10.3
    '10': 11.43
    '11': 11.89
    '11.4': 12.1
coating: {c2: 5.0, mean_rate_per_year: 0.8, spread: 0.5}
energy_loss: 0.02
inspection_error: 0.1
repaired_damage: {mean: 0.05, sd: 0.001}
forced_inspections: [3, 4, 5, 6]
severity_edges: [0.3, 0.5, 0.7, 0.9, 1.0]
access: weather
jobs:
- {wave_m: 1.5, wind_ms: 11.0, severity: 0, booking: 1600.0, access: 1000.0, work: 3200.0, hours: 6.0}
- {wave_m: 1.5, wind_ms: 11.0, severity: 1, booking: 2000.0, access: 1000.0, work: 4000.0, hours: 6.0}
- {wave_m: 1.5, wind_ms: 11.0, severity: 2, booking: 2000.0, access: 1000.0, work: 4000.0, hours: 15.0}
- {wave_m: 1.5, wind_ms: 11.0, severity: 3, booking: 3000.0, access: 1000.0, work: 6000.0, hours: 18.0}
- {wave_m: 1.5, wind_ms: 12.0, severity: 4, booking: 5000.0, access: 1000.0, work: 36000.0, hours: 40.0}
- {wave_m: 1.8, wind_ms: 10.0, severity: 5, booking: 0.0, access: 250000.0, work: 3500000.0, hours: 72.0}
- {wave_m: 1.8, wind_ms: 10.0, severity: 6, booking: 0.0, access: 250000.0, work: 5000000.0, hours: 72.0}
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
