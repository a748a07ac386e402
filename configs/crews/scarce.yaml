# 150 turbines and one crew, with lingering prognosis errors and days without access
extends: farm-50.yaml
turbines: 150
days: 1095
preventive: {cost: 11250}
corrective: {cost: 140000} # Both as in farm-50, in days of full income.
currency: GBP
life: {shape: 1, scale_days: 300}
prognosis: {error_days: 10, correlation: 0.9}
power: null
full_income_per_day: null
site: ../sites/north-sea.yaml
access: {wave_m: 2.5}
training:
  discount: 0.97 # A queue outlasts the default's ten days.
