# The same farm with its true failures, from which the records beside it were made. It needs no fit.
extends: farm.yaml
turbines: 30
first_year: 2012
layout: null
uncertain: null
draws: null
components:
  - {name: blades minor, rate_per_year: 0.3, hours: 9, technicians: 2, vessel: ctv, parts: 800}
  - {name: blades major, rate_per_year: 0.02, hours: 24, technicians: 3, vessel: ctv, parts: 30000}
  - {name: converter minor, rate_per_year: 1.2, hours: 4, technicians: 2, vessel: ctv, parts: 300}
  - {name: converter major, rate_per_year: 0.12, hours: 14, technicians: 3, vessel: ctv, parts: 15000}
  - {name: gearbox minor, rate_per_year: 0.4, hours: 8, technicians: 2, vessel: ctv, parts: 900}
  - {name: gearbox replacement, life: {shape: 3, scale_years: 14}, hours: 48, technicians: 5, vessel: jack-up, parts: 330000}
  - {name: generator minor, rate_per_year: 0.5, hours: 7, technicians: 2, vessel: ctv, parts: 700}
  - {name: generator replacement, rate_per_year: 0.02, hours: 32, technicians: 5, vessel: jack-up, parts: 120000}
  - {name: pitch minor, rate_per_year: 0.8, hours: 8, technicians: 2, vessel: ctv, parts: 600}
  - {name: pitch major, rate_per_year: 0.15, hours: 19, technicians: 3, vessel: ctv, parts: 9000}
service:
  - {hours: 40, technicians: 3, vessel: ctv, parts: 12000, months: 4..9}
