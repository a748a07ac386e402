model: farm
currency: EUR
seed: 0
episodes: 100
turbines: 4
turbine_types: {}
years: 1.0
continues: false
site:
  weather: /somewhere/weather.csv
  columns: {}
  units: {}
  missing: []
  power_curve: bundled:sites/v90.csv
  price_per_mwh: 90.0
losses: 0.0
weather_years: resample
distance_km: 30.0
shift: {start: 7, end: 19}
technicians: {count: 4, cost_per_year: 80000.0}
vessels:
  ctv: {wave_m: 1.5, count: 1, day_rate: 1750.0, cost_per_hour: 0.0, mobilisation_fee: 0.0, finish_job: false,
    seats: 12, speed_kmh: 37.0, transfer_hours: 0.0, around_the_clock: false, one_job: false, stops_on_arrival: false}
components:
- {hours: 6.0, technicians: 2.0, vessel: ctv, parts: 1000.0, priority: 0, name: minor, rate_per_year: 4.0,
  parts_lead_days: 0.0, spares: 0, derate: 1.0, recurs: false, renews_assembly: false}
- {hours: 20.0, technicians: 3.0, vessel: ctv, parts: 20000.0, priority: 0, name: major, rate_per_year: 0.5,
  parts_lead_days: 0.0, spares: 0, derate: 1.0, recurs: false, renews_assembly: false}
shared_assets: []
inspections: []
second_jobs: false
part_shifts: false
unbroken_window: false
holding_rate: 0.0
fixed_costs: {}
escalation: 0.0
discount_rate: 0.0
