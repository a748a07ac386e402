model: farm
currency: GBP
seed: 0
episodes: 12
turbines: 6
years: 0.05
site:
  climate:
    wind_ms: [11.76, 10.64, 10.09, 8.77, 8.47, 8.02, 7.83, 8.11, 9.17, 10.3, 10.6, 11.21]
    weibull_shape: 2.2
    wave_m: {mean: 1.5, swing: 0.3, peak_month: 1.0}
    wet_share: 0.08
    rain_spread: 1.0
  columns: {}
  units: {}
  missing: []
  power_curve: {rated_kw: 3000.0, cut_in_ms: 4.0, rated_ms: 13.0, cut_out_ms: 25.0}
  price_per_mwh: 90.0
weather_years: resample
distance_km: 50.0
shift: {start: 7, end: 19}
technicians: {count: 20, cost_per_year: 80000.0}
vessels:
  ctv: {wave_m: 1.5, count: 3, day_rate: 1750.0, seats: 12, speed_kmh: 37.04, transfer_hours: 0.25, around_the_clock: false}
  fsv:
    wave_m: 1.5
    count: 1
    day_rate: 9500.0
    transfer_hours: 0.0
    charter: {lead_days: 21, days: 28, fee: 0.0}
    around_the_clock: false
  hlv:
    wave_m: 2.0
    wind_ms: 10.0
    count: 1
    day_rate: 150000.0
    transfer_hours: 0.0
    charter: {lead_days: 60, days: 28, fee: 500000.0}
    around_the_clock: true
components:
- {hours: 3.0, technicians: 2, vessel: ctv, parts: 0.0, name: manual reset, rate_per_year: 7.5, parts_lead_days: 0.0,
  derate: 1.0}
- {hours: 7.5, technicians: 2, vessel: ctv, parts: 1000.0, name: minor repair, rate_per_year: 3.0, parts_lead_days: 0.0,
  derate: 1.0}
- {hours: 22.0, technicians: 3, vessel: ctv, parts: 18500.0, name: medium repair, rate_per_year: 0.275,
  parts_lead_days: 0.0, derate: 1.0}
- {hours: 26.0, technicians: 4, vessel: fsv, parts: 73500.0, name: major repair, rate_per_year: 0.04,
  parts_lead_days: 0.0, derate: 1.0}
- {hours: 52.0, technicians: 5, vessel: hlv, parts: 334500.0, name: major replacement, rate_per_year: 2.0,
  parts_lead_days: 0.0, derate: 1.0}
service: {hours: 60.0, technicians: 3, vessel: ctv, parts: 18500.0}
shared_assets: []
second_jobs: false
part_shifts: false
unbroken_window: false
discount_rate: 0.0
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
