model: grouping
currency: EUR
seed: 0
episodes: 16
turbines: 4
years: 3.0
setup_cost: 10.0
life: {shape: 2.0, scale_months: 36.0}
preventive: {cost: 10.0, downtime_days: 0.0}
corrective: {cost: 50.0, downtime_days: 0.0}
start: new
