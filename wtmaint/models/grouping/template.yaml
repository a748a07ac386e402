# How many turbines should one trip renew? Put in your own figures, then run
#   wtmaint validate FILE   to check them
#   wtmaint evaluate FILE   to compare the rules with the bound
model: grouping
currency: EUR # only a label
turbines: 30
years: 25

# A trip to the farm. Each failure pays for one, and a month's preventive jobs share one.
setup_cost: 150000

# A Weibull law, or {fit: RUN, component: NAME} from `wtmaint fit`.
life: {shape: 3, scale_months: 80}

# A job costs `cost`, plus `downtime_days` of that month's income.
preventive: {cost: 150000, downtime_days: 10}
corrective: {cost: 590000, downtime_days: 40}

# What a running turbine earns: one number, twelve from January, or a cosine as here.
# Or leave it out and give `site:`, to derive it from your own weather and power curve.
income_per_day: {mean: 6800, swing: 0.19, peak_month: 1}

start: new # or random: each turbine somewhere in its first life
# max_jobs_per_month: 12
