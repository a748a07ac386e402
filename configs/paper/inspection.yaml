# O. D. T. Røn, "Optimizing the Inspection Schedule of an Offshore Wind Turbine with
# Reinforcement Learning", NTNU, 2023. Its figures are means of 10 runs (5 or 15 in the interval
# searches), from its own simulator. Its printed standard deviations come from a slip in its scripts,
# which assign each squared deviation where they should add it. So a standard error here is the
# spread of 4,000 of our episodes, over the root of its number of runs. For its PPO, which we do not
# have, that is the spread under `optimal`.
jobs:
  - {name: age-ppo, run: train inspection/blade-age}
  - {name: inspected-ppo, run: train inspection/blade-inspected}
  - name: age-calendar
    run: evaluate inspection/blade-age --policy calendar:interval=15,first=0 --policy {age-ppo}
  - name: inspected-calendar
    run: >-
      evaluate inspection/blade-inspected --policy calendar:interval=59,first=0
      --policy {inspected-ppo}
  - {name: age-search, run: sweep-interval inspection/blade-age --set years=100 --to 200}
  - name: inspected-search
    run: sweep-interval inspection/blade-inspected --set years=100 --from 40 --to 120
  - name: age-century
    run: >-
      evaluate inspection/blade-age --set years=100 --no-figures
      --policy calendar:interval=17,first=0 --policy calendar:interval=15,first=0
  - name: inspected-century
    run: >-
      evaluate inspection/blade-inspected --set years=100 --no-figures
      --policy calendar:interval=59,first=0
  - {name: age-paper-settings, run: train inspection/blade-age-paper, only_full: true}
  - {name: inspected-paper-settings, run: train inspection/blade-inspected-paper, only_full: true}

published:
  - what: "Table 6.3: calendar, 15 weeks"
    value: 24577995
    stderr: 93000
    job: age-calendar
    policy: calendar
  - what: "Table 6.3: PPO"
    value: 24719119
    stderr: 82000
    job: age-ppo
    policy: ppo
  - what: "Table 6.3: PPO, the paper's settings"
    value: 24719119
    stderr: 82000
    job: age-paper-settings
    policy: ppo
  - what: "Table 7.1: calendar, 59 weeks"
    value: 25551247
    stderr: 29000
    job: inspected-calendar
    policy: calendar
    note: the margin also covers the paper's PPO, so ten runs cannot rank the two
  - what: "Table 7.1: PPO"
    value: 25577634
    stderr: 29000
    job: inspected-ppo
    policy: ppo
  - what: "Table 7.1: PPO, the paper's settings"
    value: 25577634
    stderr: 29000
    job: inspected-paper-settings
    policy: ppo
  - what: "Figure 6.1: best interval, weeks"
    value: 17
    job: age-search
    row: {best: true}
    column: interval
  - what: "Figure 6.1: 100 years at 17 weeks"
    value: 82145000
    stderr: 252000
    job: age-century
    policy: "calendar:interval=17,first=0"
    note: the paper gives the highest of 200 noisy means of 5 runs, which is biased upwards
  - what: "Figure 6.2: 100 years at 15 weeks"
    value: 82111000
    stderr: 142000
    job: age-century
    policy: "calendar:interval=15,first=0"
    note: the paper gives the highest of 31 noisy means of 15 runs, which is biased upwards
  - what: "Figure 7.4: best interval, weeks"
    value: 59
    job: inspected-search
    row: {best: true}
    column: interval
    note: the curve is flatter there than 15 runs can resolve
  - what: "Figure 7.4: 100 years at 59 weeks"
    value: 85404000
    stderr: 44000
    job: inspected-century
    note: the paper gives the highest of 81 noisy means of 15 runs, which is biased upwards

note: >-
  Our values are exact. The paper's are means of a few runs of its own simulator, so they can
  confirm ours, but cannot be ranked against them. Our PPO trains with the default settings and
  aids, which the paper does not have.
