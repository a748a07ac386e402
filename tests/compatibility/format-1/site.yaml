climate: {wind_ms: {mean: 9, swing: 0.2}}
power_curve: {rated_kw: 3000, cut_in_ms: 4, rated_ms: 13, cut_out_ms: 25}
price_per_mwh: 50
