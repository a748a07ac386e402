# 150 turbines and one crew, with lingering prognosis errors and days without access
extends: farm-50.yaml
turbines: 150
days: 1095
life: {shape: 1, scale_days: 300}
prognosis: {error_days: 10, correlation: 0.9}
power: null
site:
  climate:
    wind_ms: [11.76, 10.64, 10.09, 8.77, 8.47, 8.02, 7.83, 8.11, 9.17, 10.30, 10.60, 11.21]
    weibull_shape: 2.2
    wave_m: {mean: 1.5, swing: 0.3}
  power_curve: {rated_kw: 5000, cut_in_ms: 3, rated_ms: 11.4, cut_out_ms: 25}
access: {wave_m: 2.5}
training:
  discount: 0.97 # A queue outlasts the default's ten days.
