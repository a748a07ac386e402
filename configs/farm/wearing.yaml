# 40 turbines with wear-out, derating, lead times, cables and discounting; the figures are made up
extends: reference.yaml
turbines: 40
years: 20
technicians: {count: 14}
vessels:
  ctv: {count: 2}
second_jobs: true
part_shifts: true
unbroken_window: true
discount_rate: 0.06
components:
  - {name: control system, rate_per_year: 5, hours: 3, technicians: 2, vessel: ctv}
  - {name: pitch system, rate_per_year: 1, hours: 9, technicians: 2, vessel: ctv, parts: 2500, derate: 0.3}
  - {name: converter, rate_per_year: 0.3, hours: 14, technicians: 3, vessel: ctv, parts: 15000, derate: 0.5, parts_lead_days: 7}
  - name: yaw drive
    life: {shape: 2.5, scale_years: 9}
    hours: 20
    technicians: 3
    vessel: ctv
    parts: 14000
    parts_lead_days: 14
    preventive: {hours: 8, parts: 9000}
  - {name: blade, rate_per_year: 0.03, hours: 26, technicians: 4, vessel: fsv, parts: 70000}
  - name: generator
    life: {shape: 2, scale_years: 25}
    hours: 30
    technicians: 5
    vessel: hlv
    parts: 120000
    parts_lead_days: 45
    preventive: {hours: 24, parts: 70000}
  - name: gearbox
    life: {shape: 3.5, scale_years: 13}
    hours: 44
    technicians: 5
    vessel: hlv
    parts: 330000
    parts_lead_days: 90
    preventive: {hours: 36, parts: 160000}
shared_assets:
  - {name: north array cable, turbines: 1..20, rate_per_year: 0.03, hours: 40, technicians: 4, vessel: fsv, parts: 200000}
  - {name: south array cable, turbines: 21..40, rate_per_year: 0.03, hours: 40, technicians: 4, vessel: fsv, parts: 200000}
  - {name: substation, rate_per_year: 0.2, hours: 8, technicians: 3, vessel: ctv, parts: 5000}
