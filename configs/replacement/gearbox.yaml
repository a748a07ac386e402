# The gearbox of a 9.5 MW turbine, by itself (Schouten 2019, Table 35)
extends: turbine.yaml
components:
  - name: gearbox
    life: {shape: 3, scale_months: 80}
    preventive: {cost: 148.2, downtime_days: 10}
    corrective: {cost: 592.8, downtime_days: 40}
