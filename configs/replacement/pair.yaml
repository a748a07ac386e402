# Two parts that can share a trip (Schouten 2019, Table 22)
model: replacement
setup_cost: 5
cycle_years: 1
components:
  - name: first part
    life: {shape: 2, scale_months: 12}
    preventive: {cost: {mean: 5, swing: 0.2}}
    corrective: {cost: {mean: 45, swing: 0.2}}
  - name: second part
    life: {shape: 2, scale_months: 12}
    preventive: {cost: {mean: 5, swing: 0.2}}
    corrective: {cost: {mean: 15, swing: 0.2}}
