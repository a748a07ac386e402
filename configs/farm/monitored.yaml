# The far-offshore farm, with monitored drive trains, inspected blades that erode, and spares
#
# The rates of the small repairs are sourced in far-offshore.yaml. The rotor is that of
# E. Gaertner and others, NREL/TP-5000-75698, 2020. All else here is assumed.
extends: far-offshore.yaml
site:
  climate:
    rain_mm: {mean: 70, swing: 0.3, peak_month: 11}
    wet_share: 0.08
components:
  - {name: remote reset, rate_per_year: 7, hours: 2, vessel: none}
  - {name: minor repair, rate_per_year: 6.18, hours: 6.67, technicians: 2, vessel: [sov, launch, heli, ctv], parts: 1500}
  - {name: major repair, rate_per_year: 1.06, hours: 17.64, technicians: 3, vessel: [sov, ctv], parts: 20000}
  - name: gearbox
    life: {shape: 2, scale_years: 32}
    parts: 1800000
    parts_lead_days: 270
    spares: 2
    phases: &exchange
      - {name: prepare, hours: 24, technicians: 4, vessel: [sov, ctv]}
      - {name: lift, hours: 14, technicians: 6, vessel: jack-up, wind_ms: 12, unbroken: true}
      - {name: recommission, hours: 20, technicians: 3, vessel: [sov, ctv]}
    warning: {shape: 2, scale_days: 400}
    monitoring: {detection: 0.8, false_alarms_per_year: 0.1, error_days: 60, correlation: 0.98, cost_per_year: 4000}
    preventive: {parts: 900000, phases: *exchange} # A gearbox that has not seized can be rebuilt.
  - name: generator
    rate_per_year: 0.008
    parts: 900000
    parts_lead_days: 180
    spares: 1
    phases: *exchange
    warning: {shape: 2, scale_days: 250}
    monitoring: {detection: 0.7, false_alarms_per_year: 0.1, error_days: 60, correlation: 0.98, cost_per_year: 2000}
    preventive: {parts: 500000, phases: *exchange}
  - name: blade or bearing # A crack that is found in time is mended from ropes.
    rate_per_year: 0.008
    parts: 800000
    parts_lead_days: 180
    spares: 1
    phases: *exchange
    warning: {shape: 2, scale_days: 700}
    preventive: {hours: 60, technicians: 3, vessel: [sov, ctv], wind_ms: 12, parts: 80000}
  - name: leading edge # Once it is worn through, the turbine stands until the laminate is rebuilt.
    hours: 160
    parts: 400000
    technicians: 3
    vessel: [sov, ctv]
    wind_ms: 12
    erosion:
      rotor: {radius_m: 120, rpm: {3: 5, 7: 5, 10.6: 7.56}}
      coating: {c2: 5, mean_rate_per_year: 0.1, spread: 0.5}
      inspection_error: 0.1
      repaired_damage: {mean: 0.05}
      severities:
        - {damage: 0.2, loss: 0.002, hours: 15, parts: 15000, stops: work}
        - {damage: 0.5, loss: 0.008, hours: 30, parts: 40000, stops: work}
        - {damage: 0.75, loss: 0.02, hours: 90, parts: 150000, stops: work}
  - {name: cable fault, assets: array cable, rate_per_year: 0.004, hours: 120, technicians: 0, vessel: cable ship, parts: 400000}
  - {name: substation trip, assets: substation, rate_per_year: 0.2, hours: 6, technicians: 2, vessel: [sov, heli, ctv], priority: 1}
inspections:
  - name: drone survey
    components: [blade or bearing, leading edge]
    every_months: 12
    detection: 0.8
    hours: 2
    technicians: 2
    vessel: [sov, launch, ctv]
    wind_ms: 12
    parts: 1500
