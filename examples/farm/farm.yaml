# A made-up farm, as docs/tutorial-farm.md builds it. Run `wtmaint fit` on its records first.
model: farm

# What the work orders and the register tell
layout: {fit: latest}
components: {fit: latest}
service: {fit: latest, months: 4..9}
uncertain: {components: fit}
draws: 25 # few, to be quick; the default is 100

# What they cannot tell
first_year: 2028
years: 10
currency: EUR
site: {weather: weather.csv.gz, power_curve: "bundled:sites/v90.csv", price_per_mwh: 90}
losses: 0.06
distance_km: 30
shift: {start: 7, end: 19}
technicians: {count: 12, cost_per_year: 80000}
vessels:
  ctv: {count: 2, day_rate: 1750, seats: 12, speed_kmh: 37, transfer_hours: 0.25, wave_m: 1.5}
  jack-up:
    day_rate: 90000
    charter: {lead_days: 60, days: 14, fee: 300000}
    wave_m: 2
    wind_ms: 12
    around_the_clock: true
