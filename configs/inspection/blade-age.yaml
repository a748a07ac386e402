# One blade, where a clean inspection teaches nothing (Røn 2023, first case)
model: inspection
years: 30
currency: EUR
income_per_day: 2352 # 5 MW x 0.49 x 40 EUR/MWh x 24 h
inspection: {cost: 2000, hours: 1} # the paper's table prints 2,500; its results use 2,000
belief: age
failures: hidden
components:
  - name: blades
    degraded: {shape: 1.2, scale_years: 23.02} # time spent normal
    critical: {shape: 1.2, scale_years: 2.88} # time spent degraded
    failed: {shape: 1.2, scale_years: 2.88} # time spent critical
    repair: {cost: 4560, hours: 3}
    replace: {cost: 228000, hours: 70}
