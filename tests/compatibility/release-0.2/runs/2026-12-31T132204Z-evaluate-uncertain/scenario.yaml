model: grouping
currency: EUR
seed: 0
episodes: 16
uncertain:
  setup_cost: {low: 15.0, high: 60.0, law: lognormal}
  life.scale_months: {low: 28.0, high: 46.0, law: lognormal}
draws: 8
turbines: 4
years: 3.0
setup_cost: 30.0
life: {shape: 2.0, scale_months: 36.0}
preventive: {cost: 10.0, downtime_days: 0.0}
corrective: {cost: 50.0, downtime_days: 0.0}
start: new
