model: grouping
episodes: 16
draws: 8
turbines: 4
years: 3
setup_cost: 30
life: {shape: 2, scale_months: 36}
preventive: {cost: 10}
corrective: {cost: 50}
uncertain:
  setup_cost: {low: 15, high: 60}
  life.scale_months: {low: 28, high: 46}
