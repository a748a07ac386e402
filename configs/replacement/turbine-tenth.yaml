# turbine, with preventive work at a tenth of the corrective cost and not a quarter
extends: turbine.yaml
components:
  - name: blade
    count: 3
    life: {shape: 3, scale_months: 100}
    preventive: {cost: 51.32, downtime_days: 12}
    corrective: {cost: 513.2, downtime_days: 42}
  - name: main bearing
    life: {shape: 2, scale_months: 125}
    preventive: {cost: 24.023, downtime_days: 3}
    corrective: {cost: 240.23, downtime_days: 33}
  - name: gearbox
    life: {shape: 3, scale_months: 80}
    preventive: {cost: 59.28, downtime_days: 10}
    corrective: {cost: 592.8, downtime_days: 40}
  - name: generator
    life: {shape: 2, scale_months: 110}
    preventive: {cost: 38.424, downtime_days: 3}
    corrective: {cost: 384.24, downtime_days: 33}
