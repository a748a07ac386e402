# L. Pinciroli, P. Baraldi, G. Ballabio, M. Compare and E. Zio, "Deep Reinforcement Learning Based
# on Proximal Policy Optimization for the Maintenance of a Wind Farm with Multiple Crews",
# Energies, 2021. Its figures are means of 100 episodes, printed to the nearest 10,000.
jobs:
  - name: paper-settings
    run: >-
      evaluate crews/farm-50-paper --policy predictive --policy ppo:clone=true --policy ppo
      --set training.stagger=false --set training.keep_best=false --set training.critic_rollouts=0
      --set training.imitation_slips=0 --set training.validation_episodes=50
    only_full: true
  - name: unaided
    run: >-
      evaluate crews/farm-50 --policy predictive --policy ppo --no-figures
      --set training.aids=false --set training.validation_episodes=50
  - {name: crews-1, run: train crews/farm-50}
  - name: failure-rate-retrained
    run: >-
      sweep crews/farm-50 --vary life.scale_days=75.988,303.951 --set training.validations=1
      --policy predictive --policy filtered --policy ppo
  - name: preventive-cost-retrained
    run: >-
      sweep crews/farm-50 --vary preventive.cost=18,1800 --set training.validations=1
      --policy predictive --policy filtered --policy ppo
  - {name: crews-2, run: train crews/farm-50 --set crews=2}
  - {name: crews-3, run: train crews/farm-50 --set crews=3}
  - name: exact-prognoses
    run: evaluate crews/farm-50 --set prognosis.error_days=0 --policy ppo:validations=1
  - {name: corrective, run: sweep crews/farm-50 --vary crews=1..3 --policy never --no-figures}
  - name: number-of-crews
    run: sweep crews/farm-50 --vary crews=1..4 --set crew_cost_per_day=1 --policy filtered
  - name: failure-rate-1
    run: >-
      sweep crews/farm-50 --set crews=1 --vary life.scale_days=75.988,101.317,151.976,202.635,303.951
      --policy predictive:threshold=8 --policy {crews-1} --episodes 300
  - name: preventive-cost-1
    run: >-
      sweep crews/farm-50 --set crews=1 --vary preventive.cost=18,180,900,1800
      --policy predictive:threshold=8 --policy {crews-1} --episodes 300
  - name: failure-rate-2
    run: >-
      sweep crews/farm-50 --set crews=2 --vary life.scale_days=75.988,101.317,151.976,202.635,303.951
      --policy predictive:threshold=8 --policy {crews-2} --episodes 300
  - name: preventive-cost-2
    run: >-
      sweep crews/farm-50 --set crews=2 --vary preventive.cost=18,180,900,1800
      --policy predictive:threshold=8 --policy {crews-2} --episodes 300
  - name: failure-rate-3
    run: >-
      sweep crews/farm-50 --set crews=3 --vary life.scale_days=75.988,101.317,151.976,202.635,303.951
      --policy predictive:threshold=8 --policy {crews-3} --episodes 300
  - name: preventive-cost-3
    run: >-
      sweep crews/farm-50 --set crews=3 --vary preventive.cost=18,180,900,1800
      --policy predictive:threshold=8 --policy {crews-3} --episodes 300

published:
  - {what: "Table 1: profit", at: [never, crews=1], value: 1600000, stderr: 4000, tolerance: 5000, job: corrective, row: {crews: 1}, policy: never}
  - {what: "Table 1: profit", at: [never, crews=2], value: 1600000, stderr: 5000, tolerance: 5000, job: corrective, row: {crews: 2}, policy: never}
  - {what: "Table 1: profit", at: [never, crews=3], value: 1600000, stderr: 4000, tolerance: 5000, job: corrective, row: {crews: 3}, policy: never}
  - {what: "Table 1: profit", at: [calendar, crews=1], value: 1600000, stderr: 4000, tolerance: 5000, job: crews-1, policy: calendar}
  - {what: "Table 1: profit", at: [calendar, crews=2], value: 1590000, stderr: 4000, tolerance: 5000, job: crews-2, policy: calendar}
  - {what: "Table 1: profit", at: [calendar, crews=3], value: 1590000, stderr: 4000, tolerance: 5000, job: crews-3, policy: calendar}
  - {what: "Table 1: profit", at: [predictive, crews=1], value: 2220000, stderr: 2000, tolerance: 5000, job: crews-1, policy: predictive}
  - {what: "Table 1: profit", at: [predictive, crews=2], value: 2260000, stderr: 1000, tolerance: 5000, job: crews-2, policy: predictive}
  - {what: "Table 1: profit", at: [predictive, crews=3], value: 2280000, stderr: 1000, tolerance: 5000, job: crews-3, policy: predictive}
  - {what: "Table 1: profit", at: [filtered, crews=1], job: crews-1, policy: filtered}
  - {what: "Table 1: profit", at: [filtered, crews=2], job: crews-2, policy: filtered}
  - {what: "Table 1: profit", at: [filtered, crews=3], job: crews-3, policy: filtered}
  - {what: "Table 1: profit", at: ["ppo:clone=true", crews=1], job: crews-1, policy: "ppo:clone=true"}
  - {what: "Table 1: profit", at: ["ppo:clone=true", crews=2], job: crews-2, policy: "ppo:clone=true"}
  - {what: "Table 1: profit", at: ["ppo:clone=true", crews=3], job: crews-3, policy: "ppo:clone=true"}
  - {what: "Table 1: profit", at: [ppo, crews=1], value: 2280000, stderr: 1000, tolerance: 5000, job: crews-1, policy: ppo}
  - {what: "Table 1: profit", at: [ppo, crews=2], value: 2280000, stderr: 1000, tolerance: 5000, job: crews-2, policy: ppo}
  - {what: "Table 1: profit", at: [ppo, crews=3], value: 2280000, stderr: 1000, tolerance: 5000, job: crews-3, policy: ppo}
  - {what: "Table 1: PPO's profit, in % of predictive's", at: [ppo, crews=1], value: 102.7, stderr: 0.1, tolerance: 0.45, job: crews-1, policy: ppo, column: mean, relative_to: predictive}
  - {what: "Table 1: PPO's profit, in % of predictive's", at: [ppo, crews=2], value: 100.9, stderr: 0.06, tolerance: 0.45, job: crews-2, policy: ppo, column: mean, relative_to: predictive}
  - {what: "Table 1: PPO's profit, in % of predictive's", at: [ppo, crews=3], value: 100.0, stderr: 0.06, tolerance: 0.45, job: crews-3, policy: ppo, column: mean, relative_to: predictive}
  - {what: "Retrained, by the mean life in days", at: [predictive, "76"], job: failure-rate-retrained, policy: predictive, row: {life.scale_days: 75.988}}
  - {what: "Retrained, by the mean life in days", at: [predictive, "152"], job: crews-1, policy: predictive}
  - {what: "Retrained, by the mean life in days", at: [predictive, "304"], job: failure-rate-retrained, policy: predictive, row: {life.scale_days: 303.951}}
  - {what: "Retrained, by the mean life in days", at: [filtered, "76"], job: failure-rate-retrained, policy: filtered, row: {life.scale_days: 75.988}}
  - {what: "Retrained, by the mean life in days", at: [filtered, "152"], job: crews-1, policy: filtered}
  - {what: "Retrained, by the mean life in days", at: [filtered, "304"], job: failure-rate-retrained, policy: filtered, row: {life.scale_days: 303.951}}
  - {what: "Retrained, by the mean life in days", at: [ppo, "76"], job: failure-rate-retrained, policy: ppo, row: {life.scale_days: 75.988}}
  - {what: "Retrained, by the mean life in days", at: [ppo, "152"], job: crews-1, policy: ppo}
  - {what: "Retrained, by the mean life in days", at: [ppo, "304"], job: failure-rate-retrained, policy: ppo, row: {life.scale_days: 303.951}}
  - {what: "Retrained, by the preventive cost", at: [predictive, "18"], job: preventive-cost-retrained, policy: predictive, row: {preventive.cost: 18}}
  - {what: "Retrained, by the preventive cost", at: [predictive, "180"], job: crews-1, policy: predictive}
  - {what: "Retrained, by the preventive cost", at: [predictive, "1800"], job: preventive-cost-retrained, policy: predictive, row: {preventive.cost: 1800}}
  - {what: "Retrained, by the preventive cost", at: [filtered, "18"], job: preventive-cost-retrained, policy: filtered, row: {preventive.cost: 18}}
  - {what: "Retrained, by the preventive cost", at: [filtered, "180"], job: crews-1, policy: filtered}
  - {what: "Retrained, by the preventive cost", at: [filtered, "1800"], job: preventive-cost-retrained, policy: filtered, row: {preventive.cost: 1800}}
  - {what: "Retrained, by the preventive cost", at: [ppo, "18"], job: preventive-cost-retrained, policy: ppo, row: {preventive.cost: 18}}
  - {what: "Retrained, by the preventive cost", at: [ppo, "180"], job: crews-1, policy: ppo}
  - {what: "Retrained, by the preventive cost", at: [ppo, "1800"], job: preventive-cost-retrained, policy: ppo, row: {preventive.cost: 1800}}
  - {what: "Profit at a crew cost of 1 a day", at: [filtered, crews=1], job: number-of-crews, row: {crews: 1}}
  - {what: "Profit at a crew cost of 1 a day", at: [filtered, crews=2], job: number-of-crews, row: {crews: 2}}
  - {what: "Profit at a crew cost of 1 a day", at: [filtered, crews=3], job: number-of-crews, row: {crews: 3}}
  - {what: "Profit at a crew cost of 1 a day", at: [filtered, crews=4], job: number-of-crews, row: {crews: 4}}
  - {what: "Exact prognoses: PPO", value: 2340000, tolerance: 5000, job: exact-prognoses, policy: ppo}
  - {what: "PPO with one crew, in % of predictive's profit", at: [its own settings, trained], value: 102.7, stderr: 0.1, tolerance: 0.45, job: paper-settings, policy: ppo, column: mean, relative_to: predictive}
  - {what: "PPO with one crew, in % of predictive's profit", at: [its own settings, as cloned], job: paper-settings, policy: "ppo:clone=true", column: mean, relative_to: predictive}
  - {what: "PPO with one crew, in % of predictive's profit", at: [ours without aids, trained], job: unaided, policy: ppo, column: mean, relative_to: predictive}
  - {what: "PPO with one crew, in % of predictive's profit", at: [our defaults, trained], job: crews-1, policy: ppo, column: mean, relative_to: predictive}
  - {what: "PPO with one crew, in % of predictive's profit", at: [our defaults, as cloned], job: crews-1, policy: "ppo:clone=true", column: mean, relative_to: predictive}
  - {what: "The bound, with one crew", job: crews-1, policy: ppo, column: bound}

note: >-
  The paper's simulator is not described in full, so its profits and ours cannot be ranked. Its main
  result, that PPO earns 2.7% more than `predictive` with one crew, does not replicate here. The
  studies without retraining are in the figures named failure-rate-N and preventive-cost-N, for N crews.
