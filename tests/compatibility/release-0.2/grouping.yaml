model: grouping
episodes: 16
turbines: 4
years: 3
setup_cost: 30
life: {shape: 2, scale_months: 36}
preventive: {cost: 10}
corrective: {cost: 50}
