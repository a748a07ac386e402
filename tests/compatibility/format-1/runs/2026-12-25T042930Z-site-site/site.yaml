climate:
  wind_ms: {mean: 9.0, swing: 0.2}
power_curve: {rated_kw: 3000.0, cut_in_ms: 4.0, rated_ms: 13.0, cut_out_ms: 25.0}
price_per_mwh: 50.0
