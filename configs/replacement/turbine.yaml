# The four main components of a 9.5 MW turbine (Schouten 2019, Tables 31 to 33)
model: replacement
currency: kEUR
setup_cost: 75
income_per_day: {mean: 6.841, swing: 0.188423}
components:
  - name: blade
    count: 3
    life: {shape: 3, scale_months: 100}
    preventive: {cost: 128.3, downtime_days: 12}
    corrective: {cost: 513.2, downtime_days: 42}
  - name: main bearing
    life: {shape: 2, scale_months: 125}
    preventive: {cost: 60.0575, downtime_days: 3}
    corrective: {cost: 240.23, downtime_days: 33}
  - name: gearbox
    life: {shape: 3, scale_months: 80}
    preventive: {cost: 148.2, downtime_days: 10}
    corrective: {cost: 592.8, downtime_days: 40}
  - name: generator
    life: {shape: 2, scale_months: 110}
    preventive: {cost: 96.06, downtime_days: 3}
    corrective: {cost: 384.24, downtime_days: 33}
