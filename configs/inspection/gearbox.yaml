# A gearbox that wears out, and gives some months' warning; all figures are assumed
model: inspection
years: 20
currency: EUR
income_per_day: {mean: 2800, swing: 0.3, peak_month: 1}
inspection: {cost: 1500, hours: 4}
failures: announced
components:
  - name: gearbox
    degraded: {shape: 3.5, scale_years: 12} # until an inspection can find wear
    failed: {shape: 2, scale_months: 9} # from then until it fails
    repair: {cost: 60000, hours: 24} # in the nacelle
    replace: {cost: 300000, hours: 120} # with a crane
