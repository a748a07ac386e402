# When should this turbine be inspected? Put in your own figures, then run
#   wtmaint validate FILE         to check them
#   wtmaint sweep-interval FILE   for the best fixed interval
#   wtmaint evaluate FILE         to see what smarter rules would add
model: inspection
years: 25 # the turbine's remaining life; every part starts new, in a January
currency: EUR # only a label

# What the running turbine earns: one number, twelve from January, or a cosine as here.
income_per_day: {mean: 2400, swing: 0.2, peak_month: 1}

# One inspection of the whole turbine, and the hours for which it stands still.
inspection: {cost: 2000, hours: 4}

# announced: a failure is noticed, and the part replaced, in the same week. That loses the
# week's income, or that of the replacement's hours if they are more.
# hidden: the turbine stands still until the next inspection.
failures: announced

# A part goes from normal to degraded to critical to failed. Each line is the Weibull law of
# the time until it enters that state from the one before; give scale_years, scale_months or
# scale_days. Leave out `degraded` or `critical` to skip that state.
# This list can also be the path of a table, with columns such as failed_scale_years.
components:
  - name: gearbox
    degraded: {shape: 1.3, scale_years: 16}
    critical: {shape: 1.2, scale_years: 2}
    failed: {shape: 1.4, scale_years: 2}
    repair: {cost: 57000, hours: 10} # if it is found degraded
    replace: {cost: 296400, hours: 50} # if it is found critical, or fails
