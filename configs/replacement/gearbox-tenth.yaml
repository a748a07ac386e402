# gearbox, with preventive work at a tenth of the corrective cost
extends: turbine.yaml
components:
  - name: gearbox
    life: {shape: 3, scale_months: 80}
    preventive: {cost: 59.28, downtime_days: 10}
    corrective: {cost: 592.8, downtime_days: 40}
