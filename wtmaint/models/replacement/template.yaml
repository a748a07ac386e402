# In which months should these parts be renewed? Put in your own figures, then run
#   wtmaint validate FILE   to check them
#   wtmaint solve FILE      for the plans, and what each costs a year
model: replacement
currency: EUR # only a label
turbines: 10 # multiplies every count

# A trip to the farm. Each failure pays for one, and a month's preventive jobs share one.
setup_cost: 75000

# What a running turbine earns: one number, twelve from January, or a cosine as here.
# Or leave it out and give `site:`, to derive it from your own weather and power curve.
income_per_day: {mean: 6800, swing: 0.19, peak_month: 1}

cycle_years: auto # the plan repeats after 1 to 8 years, whichever is cheapest
# years: 25 # plan for a farm that starts new and then ends, and not for the long run
# max_jobs_per_month: 12 # split the work over several campaigns

# A job costs `cost`, plus `downtime_days` of that month's income. A life is a Weibull law, or
# {fit: RUN, component: NAME} from `wtmaint fit`.
# This list can also be the path of a table, with columns such as life_scale_years.
components:
  - name: gearbox
    count: 1
    life: {shape: 3, scale_months: 80}
    preventive: {cost: 150000, downtime_days: 10}
    corrective: {cost: 590000, downtime_days: 40}
  - name: generator
    life: {shape: 2, scale_months: 110}
    preventive: {cost: 96000, downtime_days: 3}
    corrective: {cost: 380000, downtime_days: 33}
