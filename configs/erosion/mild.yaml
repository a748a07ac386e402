# Rain erodes a 5 MW turbine's blades, and weather stops some repairs (Contreras and Kolios 2024, case 1)
model: erosion
years: 25
currency: GBP
site: ../sites/north-sea.yaml
rotor:
  radius_m: 63
  rpm: {3: 6.97, 4: 7.18, 5: 7.51, 6: 7.94, 7: 8.47, 8: 9.16, 9: 10.30, 10: 11.43, 11: 11.89, 11.4: 12.1}
coating: {c2: 5.0, mean_rate_per_year: 0.3, spread: 0.5}
energy_loss: 0.02
inspection_error: 0.1
repaired_damage: {mean: 0.05, sd: 0.001}
forced_inspections: [3, 4, 5, 6]
severity_edges: [0.3, 0.5, 0.7, 0.9, 1.0]
access: access-mild.csv
jobs:
  - {severity: 0, booking: 1600, access: 1000, work: 3200, hours: 6, wave_m: 1.5, wind_ms: 11}
  - {severity: 1, booking: 2000, access: 1000, work: 4000, hours: 6, wave_m: 1.5, wind_ms: 11}
  - {severity: 2, booking: 2000, access: 1000, work: 4000, hours: 15, wave_m: 1.5, wind_ms: 11}
  - {severity: 3, booking: 3000, access: 1000, work: 6000, hours: 18, wave_m: 1.5, wind_ms: 11}
  - {severity: 4, booking: 5000, access: 1000, work: 36000, hours: 40, wave_m: 1.5, wind_ms: 12}
  - {severity: 5, booking: 0, access: 250000, work: 3500000, hours: 72, wave_m: 1.8, wind_ms: 10}
  - {severity: 6, booking: 0, access: 250000, work: 5000000, hours: 72, wave_m: 1.8, wind_ms: 10}
