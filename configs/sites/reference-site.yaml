# A Vestas V90 in the climate of north-sea.yaml; the price is assumed.
climate:
  wind_ms: [11.76, 10.64, 10.09, 8.77, 8.47, 8.02, 7.83, 8.11, 9.17, 10.30, 10.60, 11.21]
  weibull_shape: 2.2
  wave_m: {mean: 1.5, swing: 0.3}
power_curve: v90.csv
price_per_mwh: 90
