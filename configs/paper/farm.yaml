# The reference cases of I. Dinwoodie and others, Wind Engineering, 2015, as WOMBAT's validation
# example tabulates them: the base case from a table, and the rest read from a chart, to about 0.3
# points and 0.1 million. `recomputed` is an independent simulator with the rules of this model, on
# the coastDat2 hindcast of the North Sea for 2014.
jobs:
  - name: base
    run: >-
      simulate farm/reference --policy on-failure
  - name: more_ctvs
    run: >-
      simulate farm/reference --policy on-failure --no-figures --trace 0
      --set vessels.ctv.count=5 --set technicians.count=50
  - name: fewer_ctvs
    run: >-
      simulate farm/reference --policy on-failure --no-figures --trace 0
      --set vessels.ctv.count=1
  - name: more_techs
    run: >-
      simulate farm/reference --policy on-failure --no-figures --trace 0
      --set technicians.count=30
  - name: fewer_techs
    run: >-
      simulate farm/reference --policy on-failure --no-figures --trace 0
      --set technicians.count=10
  - name: failures_down
    run: >-
      simulate farm/reference --policy on-failure --no-figures --trace 0
      --set components.0.rate_per_year=3.75 --set components.1.rate_per_year=1.5
      --set components.2.rate_per_year=0.1375 --set components.3.rate_per_year=0.02
      --set components.4.rate_per_year=0.04
  - name: failures_up
    run: >-
      simulate farm/reference --policy on-failure --no-figures --trace 0
      --set components.0.rate_per_year=15 --set components.1.rate_per_year=6
      --set components.2.rate_per_year=0.55 --set components.3.rate_per_year=0.08
      --set components.4.rate_per_year=0.16
  - name: no_hlvs
    run: >-
      simulate farm/reference --policy on-failure --no-figures --trace 0
      --set components.3.rate_per_year=0 --set components.4.rate_per_year=0
  - name: no_weather
    run: >-
      simulate farm/reference --policy on-failure --no-figures --trace 0
      --set vessels.ctv.wave_m=null --set vessels.fsv.wave_m=null --set vessels.hlv.wave_m=null
      --set vessels.hlv.wind_ms=null
  - name: historical_weather
    run: >-
      simulate farm/reference --policy on-failure --no-figures --trace 0 --set years=8
      --set weather_years=replay
  - name: manual_resets_only
    run: >-
      simulate farm/reference --policy on-failure --no-figures --trace 0
      --set components.1.rate_per_year=0 --set components.2.rate_per_year=0
      --set components.3.rate_per_year=0 --set components.4.rate_per_year=0 --set service=null
  - name: minor_repairs_only
    run: >-
      simulate farm/reference --policy on-failure --no-figures --trace 0
      --set components.0.rate_per_year=0 --set components.2.rate_per_year=0
      --set components.3.rate_per_year=0 --set components.4.rate_per_year=0 --set service=null
  - name: medium_repairs_only
    run: >-
      simulate farm/reference --policy on-failure --no-figures --trace 0
      --set components.0.rate_per_year=0 --set components.1.rate_per_year=0
      --set components.3.rate_per_year=0 --set components.4.rate_per_year=0 --set service=null
  - name: major_repairs_only
    run: >-
      simulate farm/reference --policy on-failure --no-figures --trace 0
      --set components.0.rate_per_year=0 --set components.1.rate_per_year=0
      --set components.2.rate_per_year=0 --set components.4.rate_per_year=0 --set service=null
  - name: major_replacements_only
    run: >-
      simulate farm/reference --policy on-failure --no-figures --trace 0
      --set components.0.rate_per_year=0 --set components.1.rate_per_year=0
      --set components.2.rate_per_year=0 --set components.3.rate_per_year=0 --set service=null
  - name: annual_service_only
    run: >-
      simulate farm/reference --policy on-failure --no-figures --trace 0
      --set components.0.rate_per_year=0 --set components.1.rate_per_year=0
      --set components.2.rate_per_year=0 --set components.3.rate_per_year=0
      --set components.4.rate_per_year=0

published:
  - {what: "Time availability, %", at: [base, recomputed], value: 86.92, tolerance: 0.5, job: base, column: time_availability}
  - {what: "Time availability, %", at: [base, Strathclyde], value: 83.7, tolerance: 0.5, job: base, column: time_availability}
  - {what: "Time availability, %", at: [base, NOWIcob], value: 83.74, tolerance: 0.5, job: base, column: time_availability}
  - {what: "Time availability, %", at: [base, UiS], value: 84.4, tolerance: 0.5, job: base, column: time_availability}
  - {what: "Time availability, %", at: [base, ECUME], value: 80.82, tolerance: 0.5, job: base, column: time_availability}
  - {what: "Time availability, %", at: [more_ctvs, recomputed], value: 89.83, tolerance: 0.5, job: more_ctvs, column: time_availability}
  - {what: "Time availability, %", at: [more_ctvs, Strathclyde], value: 89.6, tolerance: 0.5, job: more_ctvs, column: time_availability}
  - {what: "Time availability, %", at: [more_ctvs, NOWIcob], value: 89.4, tolerance: 0.5, job: more_ctvs, column: time_availability}
  - {what: "Time availability, %", at: [more_ctvs, UiS], value: 87.5, tolerance: 0.5, job: more_ctvs, column: time_availability}
  - {what: "Time availability, %", at: [more_ctvs, ECUME], value: 85.5, tolerance: 0.5, job: more_ctvs, column: time_availability}
  - {what: "Time availability, %", at: [fewer_ctvs, recomputed], value: 79.07, tolerance: 0.5, job: fewer_ctvs, column: time_availability}
  - {what: "Time availability, %", at: [fewer_ctvs, Strathclyde], value: 58.2, tolerance: 0.5, job: fewer_ctvs, column: time_availability}
  - {what: "Time availability, %", at: [fewer_ctvs, NOWIcob], value: 75.8, tolerance: 0.5, job: fewer_ctvs, column: time_availability}
  - {what: "Time availability, %", at: [fewer_ctvs, UiS], value: 77.6, tolerance: 0.5, job: fewer_ctvs, column: time_availability}
  - {what: "Time availability, %", at: [fewer_ctvs, ECUME], value: 67.8, tolerance: 0.5, job: fewer_ctvs, column: time_availability}
  - {what: "Time availability, %", at: [more_techs, recomputed], value: 88.8, tolerance: 0.5, job: more_techs, column: time_availability}
  - {what: "Time availability, %", at: [more_techs, Strathclyde], value: 88.3, tolerance: 0.5, job: more_techs, column: time_availability}
  - {what: "Time availability, %", at: [more_techs, NOWIcob], value: 88.6, tolerance: 0.5, job: more_techs, column: time_availability}
  - {what: "Time availability, %", at: [more_techs, UiS], value: 84.1, tolerance: 0.5, job: more_techs, column: time_availability}
  - {what: "Time availability, %", at: [more_techs, ECUME], value: 84.4, tolerance: 0.5, job: more_techs, column: time_availability}
  - {what: "Time availability, %", at: [fewer_techs, recomputed], value: 75.7, tolerance: 0.5, job: fewer_techs, column: time_availability}
  - {what: "Time availability, %", at: [fewer_techs, Strathclyde], value: 34.8, tolerance: 0.5, job: fewer_techs, column: time_availability}
  - {what: "Time availability, %", at: [fewer_techs, NOWIcob], value: 67, tolerance: 0.5, job: fewer_techs, column: time_availability}
  - {what: "Time availability, %", at: [fewer_techs, UiS], value: 79.2, tolerance: 0.5, job: fewer_techs, column: time_availability}
  - {what: "Time availability, %", at: [fewer_techs, ECUME], value: 59.8, tolerance: 0.5, job: fewer_techs, column: time_availability}
  - {what: "Time availability, %", at: [failures_down, recomputed], value: 93.98, tolerance: 0.5, job: failures_down, column: time_availability}
  - {what: "Time availability, %", at: [failures_down, Strathclyde], value: 94.2, tolerance: 0.5, job: failures_down, column: time_availability}
  - {what: "Time availability, %", at: [failures_down, NOWIcob], value: 93.8, tolerance: 0.5, job: failures_down, column: time_availability}
  - {what: "Time availability, %", at: [failures_down, UiS], value: 92.2, tolerance: 0.5, job: failures_down, column: time_availability}
  - {what: "Time availability, %", at: [failures_down, ECUME], value: 87.8, tolerance: 0.5, job: failures_down, column: time_availability}
  - {what: "Time availability, %", at: [failures_up, recomputed], value: 71.5, tolerance: 0.5, job: failures_up, column: time_availability}
  - {what: "Time availability, %", at: [failures_up, Strathclyde], value: 37, tolerance: 0.5, job: failures_up, column: time_availability}
  - {what: "Time availability, %", at: [failures_up, NOWIcob], value: 54.8, tolerance: 0.5, job: failures_up, column: time_availability}
  - {what: "Time availability, %", at: [failures_up, UiS], value: 62.4, tolerance: 0.5, job: failures_up, column: time_availability}
  - {what: "Time availability, %", at: [failures_up, ECUME], value: 69.6, tolerance: 0.5, job: failures_up, column: time_availability}
  - {what: "Time availability, %", at: [no_hlvs, recomputed], value: 88.39, tolerance: 0.5, job: no_hlvs, column: time_availability}
  - {what: "Time availability, %", at: [no_hlvs, Strathclyde], value: 85.9, tolerance: 0.5, job: no_hlvs, column: time_availability}
  - {what: "Time availability, %", at: [no_hlvs, NOWIcob], value: 88.6, tolerance: 0.5, job: no_hlvs, column: time_availability}
  - {what: "Time availability, %", at: [no_hlvs, UiS], value: 86.3, tolerance: 0.5, job: no_hlvs, column: time_availability}
  - {what: "Time availability, %", at: [no_hlvs, ECUME], value: 81.5, tolerance: 0.5, job: no_hlvs, column: time_availability}
  - {what: "Time availability, %", at: [no_weather, recomputed], value: 96.01, tolerance: 0.5, job: no_weather, column: time_availability}
  - {what: "Time availability, %", at: [no_weather, Strathclyde], value: 95.9, tolerance: 0.5, job: no_weather, column: time_availability}
  - {what: "Time availability, %", at: [no_weather, NOWIcob], value: 95.1, tolerance: 0.5, job: no_weather, column: time_availability}
  - {what: "Time availability, %", at: [no_weather, UiS], value: 95.3, tolerance: 0.5, job: no_weather, column: time_availability}
  - {what: "Time availability, %", at: [no_weather, ECUME], value: 95.3, tolerance: 0.5, job: no_weather, column: time_availability}
  - {what: "Time availability, %", at: [historical_weather, recomputed], value: 86.96, tolerance: 0.5, job: historical_weather, column: time_availability}
  - {what: "Time availability, %", at: [historical_weather, Strathclyde], value: 81.8, tolerance: 0.5, job: historical_weather, column: time_availability}
  - {what: "Time availability, %", at: [historical_weather, NOWIcob], value: 83.3, tolerance: 0.5, job: historical_weather, column: time_availability}
  - {what: "Time availability, %", at: [historical_weather, UiS], value: 82.6, tolerance: 0.5, job: historical_weather, column: time_availability}
  - {what: "Time availability, %", at: [historical_weather, ECUME], value: 81, tolerance: 0.5, job: historical_weather, column: time_availability}
  - {what: "Time availability, %", at: [manual_resets_only, recomputed], value: 93.68, tolerance: 0.5, job: manual_resets_only, column: time_availability}
  - {what: "Time availability, %", at: [manual_resets_only, Strathclyde], value: 95.5, tolerance: 0.5, job: manual_resets_only, column: time_availability}
  - {what: "Time availability, %", at: [manual_resets_only, NOWIcob], value: 95.9, tolerance: 0.5, job: manual_resets_only, column: time_availability}
  - {what: "Time availability, %", at: [manual_resets_only, UiS], value: 96.1, tolerance: 0.5, job: manual_resets_only, column: time_availability}
  - {what: "Time availability, %", at: [manual_resets_only, ECUME], value: 93.2, tolerance: 0.5, job: manual_resets_only, column: time_availability}
  - {what: "Time availability, %", at: [minor_repairs_only, recomputed], value: 97.47, tolerance: 0.5, job: minor_repairs_only, column: time_availability}
  - {what: "Time availability, %", at: [minor_repairs_only, Strathclyde], value: 97.9, tolerance: 0.5, job: minor_repairs_only, column: time_availability}
  - {what: "Time availability, %", at: [minor_repairs_only, NOWIcob], value: 98.2, tolerance: 0.5, job: minor_repairs_only, column: time_availability}
  - {what: "Time availability, %", at: [minor_repairs_only, UiS], value: 97.7, tolerance: 0.5, job: minor_repairs_only, column: time_availability}
  - {what: "Time availability, %", at: [minor_repairs_only, ECUME], value: 96.8, tolerance: 0.5, job: minor_repairs_only, column: time_availability}
  - {what: "Time availability, %", at: [medium_repairs_only, recomputed], value: 99.49, tolerance: 0.5, job: medium_repairs_only, column: time_availability}
  - {what: "Time availability, %", at: [medium_repairs_only, Strathclyde], value: 99.7, tolerance: 0.5, job: medium_repairs_only, column: time_availability}
  - {what: "Time availability, %", at: [medium_repairs_only, NOWIcob], value: 99.9, tolerance: 0.5, job: medium_repairs_only, column: time_availability}
  - {what: "Time availability, %", at: [medium_repairs_only, UiS], value: 99.5, tolerance: 0.5, job: medium_repairs_only, column: time_availability}
  - {what: "Time availability, %", at: [medium_repairs_only, ECUME], value: 99.4, tolerance: 0.5, job: medium_repairs_only, column: time_availability}
  - {what: "Time availability, %", at: [major_repairs_only, recomputed], value: 99.75, tolerance: 0.5, job: major_repairs_only, column: time_availability}
  - {what: "Time availability, %", at: [major_repairs_only, Strathclyde], value: 99.9, tolerance: 0.5, job: major_repairs_only, column: time_availability}
  - {what: "Time availability, %", at: [major_repairs_only, NOWIcob], value: 99.7, tolerance: 0.5, job: major_repairs_only, column: time_availability}
  - {what: "Time availability, %", at: [major_repairs_only, UiS], value: 99.7, tolerance: 0.5, job: major_repairs_only, column: time_availability}
  - {what: "Time availability, %", at: [major_repairs_only, ECUME], value: 99.5, tolerance: 0.5, job: major_repairs_only, column: time_availability}
  - {what: "Time availability, %", at: [major_replacements_only, recomputed], value: 98.85, tolerance: 0.5, job: major_replacements_only, column: time_availability}
  - {what: "Time availability, %", at: [major_replacements_only, Strathclyde], value: 98.1, tolerance: 0.5, job: major_replacements_only, column: time_availability}
  - {what: "Time availability, %", at: [major_replacements_only, NOWIcob], value: 97.6, tolerance: 0.5, job: major_replacements_only, column: time_availability}
  - {what: "Time availability, %", at: [major_replacements_only, UiS], value: 96.9, tolerance: 0.5, job: major_replacements_only, column: time_availability}
  - {what: "Time availability, %", at: [major_replacements_only, ECUME], value: 98.7, tolerance: 0.5, job: major_replacements_only, column: time_availability}
  - {what: "Time availability, %", at: [annual_service_only, recomputed], value: 99.32, tolerance: 0.5, job: annual_service_only, column: time_availability}
  - {what: "Time availability, %", at: [annual_service_only, Strathclyde], value: 98.7, tolerance: 0.5, job: annual_service_only, column: time_availability}
  - {what: "Time availability, %", at: [annual_service_only, NOWIcob], value: 99.4, tolerance: 0.5, job: annual_service_only, column: time_availability}
  - {what: "Time availability, %", at: [annual_service_only, UiS], value: 99, tolerance: 0.5, job: annual_service_only, column: time_availability}
  - {what: "Time availability, %", at: [annual_service_only, ECUME], value: 95.1, tolerance: 0.5, job: annual_service_only, column: time_availability}
  - {what: "Direct cost, GBP a year", at: [base, recomputed], value: 19960000, tolerance: 400000, job: base, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [base, Strathclyde], value: 22440000, tolerance: 400000, job: base, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [base, NOWIcob], value: 25170000, tolerance: 400000, job: base, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [base, UiS], value: 17930000, tolerance: 400000, job: base, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [base, ECUME], value: 14480000, tolerance: 400000, job: base, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [more_ctvs, recomputed], value: 24070000, tolerance: 400000, job: more_ctvs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [more_ctvs, Strathclyde], value: 26000000, tolerance: 400000, job: more_ctvs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [more_ctvs, NOWIcob], value: 28900000, tolerance: 400000, job: more_ctvs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [more_ctvs, UiS], value: 21100000, tolerance: 400000, job: more_ctvs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [more_ctvs, ECUME], value: 18800000, tolerance: 400000, job: more_ctvs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [fewer_ctvs, recomputed], value: 16900000, tolerance: 400000, job: fewer_ctvs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [fewer_ctvs, Strathclyde], value: 20900000, tolerance: 400000, job: fewer_ctvs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [fewer_ctvs, NOWIcob], value: 23100000, tolerance: 400000, job: fewer_ctvs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [fewer_ctvs, UiS], value: 16000000, tolerance: 400000, job: fewer_ctvs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [fewer_ctvs, ECUME], value: 11700000, tolerance: 400000, job: fewer_ctvs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [more_techs, recomputed], value: 21120000, tolerance: 400000, job: more_techs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [more_techs, Strathclyde], value: 23200000, tolerance: 400000, job: more_techs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [more_techs, NOWIcob], value: 27800000, tolerance: 400000, job: more_techs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [more_techs, UiS], value: 18500000, tolerance: 400000, job: more_techs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [more_techs, ECUME], value: 15800000, tolerance: 400000, job: more_techs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [fewer_techs, recomputed], value: 16790000, tolerance: 400000, job: fewer_techs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [fewer_techs, Strathclyde], value: 20300000, tolerance: 400000, job: fewer_techs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [fewer_techs, NOWIcob], value: 23300000, tolerance: 400000, job: fewer_techs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [fewer_techs, UiS], value: 18200000, tolerance: 400000, job: fewer_techs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [fewer_techs, ECUME], value: 11100000, tolerance: 400000, job: fewer_techs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [failures_down, recomputed], value: 15350000, tolerance: 400000, job: failures_down, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [failures_down, Strathclyde], value: 15900000, tolerance: 400000, job: failures_down, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [failures_down, NOWIcob], value: 18200000, tolerance: 400000, job: failures_down, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [failures_down, UiS], value: 11600000, tolerance: 400000, job: failures_down, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [failures_down, ECUME], value: 10600000, tolerance: 400000, job: failures_down, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [failures_up, recomputed], value: 23730000, tolerance: 400000, job: failures_up, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [failures_up, Strathclyde], value: 28200000, tolerance: 400000, job: failures_up, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [failures_up, NOWIcob], value: 29800000, tolerance: 400000, job: failures_up, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [failures_up, UiS], value: 22700000, tolerance: 400000, job: failures_up, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [failures_up, ECUME], value: 19900000, tolerance: 400000, job: failures_up, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [no_hlvs, recomputed], value: 5500000, tolerance: 400000, job: no_hlvs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [no_hlvs, Strathclyde], value: 3900000, tolerance: 400000, job: no_hlvs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [no_hlvs, NOWIcob], value: 5600000, tolerance: 400000, job: no_hlvs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [no_hlvs, UiS], value: 5300000, tolerance: 400000, job: no_hlvs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [no_hlvs, ECUME], value: 5200000, tolerance: 400000, job: no_hlvs, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [no_weather, recomputed], value: 20130000, tolerance: 400000, job: no_weather, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [no_weather, Strathclyde], value: 20200000, tolerance: 400000, job: no_weather, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [no_weather, NOWIcob], value: 22100000, tolerance: 400000, job: no_weather, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [no_weather, UiS], value: 10600000, tolerance: 400000, job: no_weather, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [no_weather, ECUME], value: 12400000, tolerance: 400000, job: no_weather, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [historical_weather, recomputed], value: 19910000, tolerance: 400000, job: historical_weather, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [historical_weather, Strathclyde], value: 21700000, tolerance: 400000, job: historical_weather, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [historical_weather, NOWIcob], value: 25100000, tolerance: 400000, job: historical_weather, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [historical_weather, UiS], value: 13200000, tolerance: 400000, job: historical_weather, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [historical_weather, ECUME], value: 12500000, tolerance: 400000, job: historical_weather, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [manual_resets_only, recomputed], value: 3520000, tolerance: 400000, job: manual_resets_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [manual_resets_only, Strathclyde], value: 3200000, tolerance: 400000, job: manual_resets_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [manual_resets_only, NOWIcob], value: 3300000, tolerance: 400000, job: manual_resets_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [manual_resets_only, UiS], value: 2700000, tolerance: 400000, job: manual_resets_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [manual_resets_only, ECUME], value: 3400000, tolerance: 400000, job: manual_resets_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [minor_repairs_only, recomputed], value: 3750000, tolerance: 400000, job: minor_repairs_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [minor_repairs_only, Strathclyde], value: 3400000, tolerance: 400000, job: minor_repairs_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [minor_repairs_only, NOWIcob], value: 3400000, tolerance: 400000, job: minor_repairs_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [minor_repairs_only, UiS], value: 2400000, tolerance: 400000, job: minor_repairs_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [minor_repairs_only, ECUME], value: 3700000, tolerance: 400000, job: minor_repairs_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [medium_repairs_only, recomputed], value: 3920000, tolerance: 400000, job: medium_repairs_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [medium_repairs_only, Strathclyde], value: 3600000, tolerance: 400000, job: medium_repairs_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [medium_repairs_only, NOWIcob], value: 3600000, tolerance: 400000, job: medium_repairs_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [medium_repairs_only, UiS], value: 2100000, tolerance: 400000, job: medium_repairs_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [medium_repairs_only, ECUME], value: 3900000, tolerance: 400000, job: medium_repairs_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [major_repairs_only, recomputed], value: 4370000, tolerance: 400000, job: major_repairs_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [major_repairs_only, Strathclyde], value: 4000000, tolerance: 400000, job: major_repairs_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [major_repairs_only, NOWIcob], value: 4100000, tolerance: 400000, job: major_repairs_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [major_repairs_only, UiS], value: 2000000, tolerance: 400000, job: major_repairs_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [major_repairs_only, ECUME], value: 3800000, tolerance: 400000, job: major_repairs_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [major_replacements_only, recomputed], value: 18300000, tolerance: 400000, job: major_replacements_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [major_replacements_only, Strathclyde], value: 21100000, tolerance: 400000, job: major_replacements_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [major_replacements_only, NOWIcob], value: 21900000, tolerance: 400000, job: major_replacements_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [major_replacements_only, UiS], value: 12200000, tolerance: 400000, job: major_replacements_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [major_replacements_only, ECUME], value: 14200000, tolerance: 400000, job: major_replacements_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [annual_service_only, recomputed], value: 5000000, tolerance: 400000, job: annual_service_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [annual_service_only, Strathclyde], value: 3200000, tolerance: 400000, job: annual_service_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [annual_service_only, NOWIcob], value: 4800000, tolerance: 400000, job: annual_service_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [annual_service_only, UiS], value: 4000000, tolerance: 400000, job: annual_service_only, column: direct_cost}
  - {what: "Direct cost, GBP a year", at: [annual_service_only, ECUME], value: 4800000, tolerance: 400000, job: annual_service_only, column: direct_cost}

note: >-
  The four published tools used weather that we do not have, and disagree among themselves. Only
  `recomputed` is expected to agree, and only on its own weather: give WEATHER=path to make.
