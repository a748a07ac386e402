# Where should the crews go each day? Put in your own figures, then run
#   wtmaint validate FILE   to check them
#   wtmaint evaluate FILE   to compare the rules with the bound
model: crews
currency: EUR # only a label
turbines: 40
crews: 1
crew_cost_per_day: 2500
days: 1095

# A Weibull law, or {fit: RUN, component: NAME} from `wtmaint fit`.
life: {shape: 1.5, scale_days: 200}

# Condition monitoring tells the remaining life, with an error that lingers from day to day.
prognosis: {error_days: 8, correlation: 0.7}

preventive: {cost: 9000, mean_days: 0.4}
corrective: {cost: 60000, mean_days: 1.5}

# Power, income and access follow from the weather. For your own records, put
# `weather: FILE` in place of `climate`.
site:
  climate:
    wind_ms: {mean: 9.6, swing: 0.19}
    wave_m: {mean: 1.5, swing: 0.3}
  power_curve: {rated_kw: 5000, cut_in_ms: 3, rated_ms: 11.4, cut_out_ms: 25}
  price_per_mwh: 60
access: {wave_m: 2}
forecast: {days: 2, error: 0.05}
