# The example with every key of condition. in-tables.yaml is the same farm.
extends: ../in-yaml.yaml
site:
  climate: {rain_mm: 62.5}
components:
  - name: gearbox
    life: {shape: 3, scale_years: 14}
    hours: 40
    technicians: 8
    vessel: jack-up
    parts: 900000
    warning: {shape: 2, scale_days: 270}
    monitoring:
      detection: 0.8
      false_alarms_per_year: 0.05
      error_days: 40
      correlation: 0.9
      cost_per_year: 4000
      visit: {hours: 3, technicians: 2, vessel: [sov, launch, heli]}
    preventive: {hours: 30, parts: 350000}
  - name: main bearing
    rate_per_year: 0.01
    phases:
      - {tow: in, vessel: tugs}
      - {name: exchange, hours: 90, technicians: 8, vessel: port}
      - {tow: out, vessel: tugs}
    warning: {shape: 1.5, scale_days: 400}
  - name: blades
    hours: 72
    technicians: 6
    vessel: jack-up
    parts: 1500000
    erosion:
      rotor: {radius_m: 120, rpm: {3: 5, 10.6: 7.56}}
      coating: {c2: 5, mean_rate_per_year: 0.1, spread: 0.5}
      inspection_error: 0.1
      severities:
        - {damage: 0.3, loss: 0.005, hours: 15, technicians: 3, vessel: sov, parts: 4000}
        - {damage: 0.7, loss: 0.02, hours: 40, parts: 36000}
inspections:
  - {name: endoscopy, components: [gearbox, main bearing], every_months: 12, hours: 4, technicians: 2, vessel: [sov, ctv], detection: 0.9}
  - {name: drone, components: blades, every_months: 24, months: 4..9, hours: 1.5, technicians: 2, vessel: ctv, wind_ms: 12}
holding_rate: 0
