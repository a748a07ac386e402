# When should eroding blades be repaired? Put in your own figures, then run
#   wtmaint validate FILE   to check them
#   wtmaint evaluate FILE   to compare the rules with the bound
model: erosion
currency: GBP # only a label
years: 25

# For your own records, add `weather: FILE`; `climate` then fills in what they lack.
site:
  climate:
    wind_ms: {mean: 9.6, swing: 0.19}
    wave_m: {mean: 1.2, swing: 0.3}
    rain_mm: 62.5 # in a month
  power_curve: {rated_kw: 5000, cut_in_ms: 3, rated_ms: 11.4, cut_out_ms: 25}
  price_per_mwh: 50

rotor: {radius_m: 63, rpm: {3: 7, 8: 9.2, 11.4: 12.1}} # turns a minute, by the wind in m/s

# Damage runs from 0 to 1, at which the turbine stops. With `c1` from a rain erosion test in
# place of the mean rate, the site's own climate decides the rate.
coating: {c2: 5, mean_rate_per_year: 0.3, spread: 0.5}
energy_loss: 0.02 # at damage 1
inspection_error: 0.1
repaired_damage: {mean: 0.05, sd: 0.001}
forced_inspections: [6] # months of operation
severity_edges: [0.3, 0.5, 0.7, 0.9, 1.0] # where severity 2, 3, 4, 5 and 6 begin

# Severity 0 is an inspection. The chances of access follow from the site and these limits.
access: weather
jobs:
  - {severity: 0, booking: 1600, access: 1000, work: 3200, hours: 6, wave_m: 1.5, wind_ms: 11}
  - {severity: 1, booking: 2000, access: 1000, work: 4000, hours: 6, wave_m: 1.5, wind_ms: 11}
  - {severity: 2, booking: 2000, access: 1000, work: 4000, hours: 15, wave_m: 1.5, wind_ms: 11}
  - {severity: 3, booking: 3000, access: 1000, work: 6000, hours: 18, wave_m: 1.5, wind_ms: 11}
  - {severity: 4, booking: 5000, access: 1000, work: 36000, hours: 40, wave_m: 1.5, wind_ms: 12}
  - {severity: 5, booking: 0, access: 250000, work: 3500000, hours: 72, wave_m: 1.8, wind_ms: 10}
  - {severity: 6, booking: 0, access: 250000, work: 5000000, hours: 72, wave_m: 1.8, wind_ms: 10}
