# 32 turbines whose preventive jobs can share a trip (Rog 2022, Table 3)
model: grouping
turbines: 32
years: 30
setup_cost: 30
life: {shape: 2, scale_months: 36}
preventive: {cost: {mean: 10, swing: 0.2}}
corrective: {cost: {mean: 50, swing: 0.2}}
start: new
