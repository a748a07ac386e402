model: farm
episodes: 8
turbines: 4
years: 1
site: {weather: weather.csv, power_curve: "bundled:sites/v90.csv", price_per_mwh: 90}
distance_km: 30
technicians: {count: 4, cost_per_year: 80000}
vessels:
  ctv: {count: 1, day_rate: 1750, seats: 12, speed_kmh: 37, wave_m: 1.5}
components:
  - {name: minor, rate_per_year: 4, hours: 6, technicians: 2, vessel: ctv, parts: 1000}
  - {name: major, rate_per_year: 0.5, hours: 20, technicians: 3, vessel: ctv, parts: 20000}
