# A 5 MW turbine in the German Bight. The wind is that of alpha ventus, at the hub; the rest is assumed.
climate:
  wind_ms: [11.76, 10.64, 10.09, 8.77, 8.47, 8.02, 7.83, 8.11, 9.17, 10.30, 10.60, 11.21]
  weibull_shape: 2.2
  wave_m: {mean: 1.5, swing: 0.3}
  rain_mm: 62.5
hub_height_m: 90
power_curve: {rated_kw: 5000, cut_in_ms: 3, rated_ms: 11.4, cut_out_ms: 25}
price_per_mwh: 50
