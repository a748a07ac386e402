# 50 turbines with noisy prognoses, and one crew (Pinciroli and others 2021, Table 1)
model: crews
turbines: 50
crews: 1
days: 1000
life: {shape: 1, scale_days: 151.976} # 6.58e-3 failures a day
prognosis: {error_days: 5, correlation: 0}
preventive: {cost: 180, mean_days: 0.340136}
corrective: {cost: 2247, mean_days: 0.546448}
crew_cost_per_day: 0
full_income_per_day: 96
power: {mean: 0.5, amplitude: 0.65, period_days: 24, noise: 0.35}
forecast: {days: 2, error: 0.03}
