# 80 turbines, 50 km out: the base case of Dinwoodie and others (Wind Engineering, 2015)
model: farm
turbines: 80
years: 10
currency: GBP
site: ../sites/reference-site.yaml
weather_years: resample
distance_km: 50
shift: {start: 7, end: 19}
technicians: {count: 20, cost_per_year: 80000}
vessels:
  ctv: {count: 3, day_rate: 1750, seats: 12, speed_kmh: 37.04, transfer_hours: 0.25, wave_m: 1.5}
  fsv: {day_rate: 9500, charter: {lead_days: 21, days: 28, fee: 0}, wave_m: 1.5}
  hlv: {day_rate: 150000, charter: {lead_days: 60, days: 28, fee: 500000}, wave_m: 2, wind_ms: 10, around_the_clock: true}
components:
  - {name: manual reset, rate_per_year: 7.5, hours: 3, technicians: 2, vessel: ctv, parts: 0}
  - {name: minor repair, rate_per_year: 3, hours: 7.5, technicians: 2, vessel: ctv, parts: 1000}
  - {name: medium repair, rate_per_year: 0.275, hours: 22, technicians: 3, vessel: ctv, parts: 18500}
  - {name: major repair, rate_per_year: 0.04, hours: 26, technicians: 4, vessel: fsv, parts: 73500}
  - {name: major replacement, rate_per_year: 0.08, hours: 52, technicians: 5, vessel: hlv, parts: 334500}
service: {hours: 60, technicians: 3, vessel: ctv, parts: 18500}
