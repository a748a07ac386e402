# O. D. T. Røn, "Optimizing the Inspection Schedule of an Offshore Wind Turbine with
# Reinforcement Learning", NTNU, 2023. Its figures are means of 10 runs (5 or 15 in the interval
# searches), from its own simulator. Its printed standard deviations come from a slip in its scripts,
# which assign each squared deviation where they should add it. So a standard error here is the
# spread of 4,000 of our episodes, over the root of its number of runs. For its PPO, which we do not
# have, that is the spread under `optimal`.
jobs:
  # The second case needs 40 minutes for the paper's 6 million steps, and is given a quarter.
  - name: inspected-paper-settings
    run: train inspection/blade-inspected-paper --steps 1500000
    only_full: true
  - {name: age-paper-settings, run: train inspection/blade-age-paper, only_full: true}
  - {name: collapse, run: train inspection/collapse.yaml --steps 500000, only_full: true}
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
  - name: age-unaided
    run: evaluate inspection/blade-age --policy ppo:aids=false,validations=1 --no-figures
  - name: inspected-unaided
    run: evaluate inspection/blade-inspected --policy ppo:aids=false,validations=1 --no-figures
  - name: components-3
    run: >-
      evaluate inspection/turbine --set components=inspection/components-3.csv
      --policy calendar --policy risk --policy ppo:validations=10 --no-figures
  - name: components-7
    run: >-
      evaluate inspection/turbine --set components=inspection/components-7.csv
      --policy calendar --policy risk --policy ppo:validations=10 --no-figures
  - name: components-20
    run: >-
      evaluate inspection/turbine
      --policy calendar --policy risk --policy ppo:validations=10 --no-figures

published:
  - what: "Table 6.3: calendar, 15 weeks"
    value: 24577995
    stderr: 93000
    job: age-calendar
    policy: calendar
  - what: "Table 7.1: calendar, 59 weeks"
    value: 25551247
    stderr: 29000
    job: inspected-calendar
    policy: calendar
    note: the margin also covers the paper's PPO, so ten runs cannot rank the two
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
  - {what: "Tables 6.3 and 7.1: PPO's profit", at: [its own settings, first case], value: 24719119, stderr: 82000, job: age-paper-settings, policy: ppo}
  - {what: "Tables 6.3 and 7.1: PPO's profit", at: [ours without aids, first case], job: age-unaided, policy: ppo}
  - {what: "Tables 6.3 and 7.1: PPO's profit", at: [our defaults, first case], job: age-ppo, policy: ppo}
  - {what: "Tables 6.3 and 7.1: PPO's profit", at: [the tuned calendar, first case], job: age-ppo, policy: calendar}
  - {what: "Tables 6.3 and 7.1: PPO's profit", at: [the optimum, first case], job: age-ppo, policy: optimal}
  - {what: "Figures 6.7 to 7.8: inspections in 30 years", at: [its calendar, first case], value: 104, job: age-calendar, policy: calendar, column: inspections}
  - {what: "Figures 6.7 to 7.8: inspections in 30 years", at: [its own settings, first case], value: 65, job: age-paper-settings, policy: ppo, column: inspections}
  - {what: "Figures 6.7 to 7.8: inspections in 30 years", at: [ours without aids, first case], job: age-unaided, policy: ppo, column: inspections}
  - {what: "Figures 6.7 to 7.8: inspections in 30 years", at: [our defaults, first case], job: age-ppo, policy: ppo, column: inspections}
  - {what: "Figures 6.7 to 7.8: inspections in 30 years", at: [the optimum, first case], job: age-ppo, policy: optimal, column: inspections}
  - {what: "Tables 6.3 and 7.1: PPO's profit", at: [its own settings, second case], value: 25577634, stderr: 29000, job: inspected-paper-settings, policy: ppo}
  - {what: "Tables 6.3 and 7.1: PPO's profit", at: [ours without aids, second case], job: inspected-unaided, policy: ppo}
  - {what: "Tables 6.3 and 7.1: PPO's profit", at: [our defaults, second case], job: inspected-ppo, policy: ppo}
  - {what: "Tables 6.3 and 7.1: PPO's profit", at: [the tuned calendar, second case], job: inspected-ppo, policy: calendar}
  - {what: "Tables 6.3 and 7.1: PPO's profit", at: [the optimum, second case], job: inspected-ppo, policy: optimal}
  - {what: "Figures 6.7 to 7.8: inspections in 30 years", at: [its calendar, second case], value: 27, job: inspected-calendar, policy: calendar, column: inspections}
  - {what: "Figures 6.7 to 7.8: inspections in 30 years", at: [its own settings, second case], value: 28, job: inspected-paper-settings, policy: ppo, column: inspections}
  - {what: "Figures 6.7 to 7.8: inspections in 30 years", at: [ours without aids, second case], job: inspected-unaided, policy: ppo, column: inspections}
  - {what: "Figures 6.7 to 7.8: inspections in 30 years", at: [our defaults, second case], job: inspected-ppo, policy: ppo, column: inspections}
  - {what: "Figures 6.7 to 7.8: inspections in 30 years", at: [the optimum, second case], job: inspected-ppo, policy: optimal, column: inspections}
  - {what: "The gain on the tuned calendar, by the number of components", at: ["1", risk], job: inspected-ppo, policy: risk, column: gain}
  - {what: "The gain on the tuned calendar, by the number of components", at: ["1", ppo], job: inspected-ppo, policy: ppo, column: gain}
  - {what: "The gain on the tuned calendar, by the number of components", at: ["3", risk], job: components-3, policy: risk, column: gain}
  - {what: "The gain on the tuned calendar, by the number of components", at: ["3", ppo], job: components-3, policy: ppo, column: gain}
  - {what: "The gain on the tuned calendar, by the number of components", at: ["7", risk], job: components-7, policy: risk, column: gain}
  - {what: "The gain on the tuned calendar, by the number of components", at: ["7", ppo], job: components-7, policy: ppo, column: gain}
  - {what: "The gain on the tuned calendar, by the number of components", at: ["20", risk], job: components-20, policy: risk, column: gain}
  - {what: "The gain on the tuned calendar, by the number of components", at: ["20", ppo], job: components-20, policy: ppo, column: gain}

note: >-
  Our values are exact. The paper's are means of a few runs of its own simulator, so they can
  confirm ours, but cannot be ranked against them. Our default PPO has aids that use the model's
  exact probabilities, which the paper's does not. Its counts of inspections are of single runs.
