# One part whose jobs cost more in winter (Schouten 2019, Table 9)
model: replacement
setup_cost: 0
cycle_years: 1
components:
  - name: part
    life: {shape: 2, scale_months: 12}
    preventive: {cost: {mean: 10, swing: 0.2}}
    corrective: {cost: {mean: 50, swing: 0.2}}
