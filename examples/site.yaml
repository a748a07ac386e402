weather: mast.csv
hub_height_m: 100
roughness_m: 0.03 # open farmland
power_curve: power-curve.csv
price_per_mwh: 60
