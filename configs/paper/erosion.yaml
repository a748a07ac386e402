# J. Contreras and A. Kolios, "An autonomous decision-making agent for offshore wind turbine blades
# under leading edge erosion", Renewable Energy, 2024. Its figures are from 5,000 lives, and are
# percentages of those of the threshold at 0.3.
jobs:
  - name: mild-discounts
    run: >-
      sweep erosion/mild --vary training.discount=0.95..1:0.01 --set training.steps=1e6
      --set training.validations=2 --episodes 40000 --policy threshold:damage=0.3 --policy dqn
  - name: harsh-discounts
    run: >-
      sweep erosion/harsh --vary training.discount=0.95..1:0.01 --set training.steps=1e6
      --set training.validations=2 --episodes 40000 --policy threshold:damage=0.3 --policy dqn
  - name: mild
    run: >-
      evaluate erosion/mild --policy threshold:damage=0.3 --policy threshold:damage=0.4
      --policy threshold --policy belief --policy dqn
  - name: harsh
    run: >-
      evaluate erosion/harsh --policy threshold:damage=0.3 --policy threshold:damage=0.4
      --policy threshold --policy belief --policy dqn
  - name: mild-paper-settings
    run: evaluate erosion/mild-paper --policy threshold:damage=0.3 --policy dqn --episodes 20000
    only_full: true
  - name: harsh-paper-settings
    run: evaluate erosion/harsh-paper --policy threshold:damage=0.3 --policy dqn --episodes 20000
    only_full: true

published:
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["threshold:damage=0.4", median], value: 87.9, tolerance: 9, job: mild, policy: "threshold:damage=0.4", column: median, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["threshold:damage=0.4", mean], value: 192.0, tolerance: 19, job: mild, policy: "threshold:damage=0.4", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["threshold:damage=0.4", var95], value: 432.8, tolerance: 43, job: mild, policy: "threshold:damage=0.4", column: var95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["threshold:damage=0.4", cvar95], value: 273.2, tolerance: 27, job: mild, policy: "threshold:damage=0.4", column: cvar95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["threshold", median], job: mild, policy: "threshold", column: median, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["threshold", mean], job: mild, policy: "threshold", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["threshold", var95], job: mild, policy: "threshold", column: var95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["threshold", cvar95], job: mild, policy: "threshold", column: cvar95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["belief", median], job: mild, policy: "belief", column: median, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["belief", mean], job: mild, policy: "belief", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["belief", var95], job: mild, policy: "belief", column: var95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["belief", cvar95], job: mild, policy: "belief", column: cvar95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["dqn", median], value: 108.5, tolerance: 11, job: mild, policy: "dqn", column: median, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["dqn", mean], value: 78.6, tolerance: 8, job: mild, policy: "dqn", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["dqn", var95], value: 91.3, tolerance: 9, job: mild, policy: "dqn", column: var95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["dqn", cvar95], value: 53.9, tolerance: 5, job: mild, policy: "dqn", column: cvar95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["threshold:damage=0.4", median], value: 93.8, tolerance: 9, job: harsh, policy: "threshold:damage=0.4", column: median, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["threshold:damage=0.4", mean], value: 159.4, tolerance: 16, job: harsh, policy: "threshold:damage=0.4", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["threshold:damage=0.4", var95], value: 308.5, tolerance: 31, job: harsh, policy: "threshold:damage=0.4", column: var95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["threshold:damage=0.4", cvar95], value: 154.4, tolerance: 15, job: harsh, policy: "threshold:damage=0.4", column: cvar95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["threshold", median], job: harsh, policy: "threshold", column: median, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["threshold", mean], job: harsh, policy: "threshold", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["threshold", var95], job: harsh, policy: "threshold", column: var95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["threshold", cvar95], job: harsh, policy: "threshold", column: cvar95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["belief", median], job: harsh, policy: "belief", column: median, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["belief", mean], job: harsh, policy: "belief", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["belief", var95], job: harsh, policy: "belief", column: var95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["belief", cvar95], job: harsh, policy: "belief", column: cvar95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["dqn", median], value: 111.5, tolerance: 11, job: harsh, policy: "dqn", column: median, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["dqn", mean], value: 86.8, tolerance: 9, job: harsh, policy: "dqn", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["dqn", var95], value: 26.9, tolerance: 3, job: harsh, policy: "dqn", column: var95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["dqn", cvar95], value: 80.9, tolerance: 8, job: harsh, policy: "dqn", column: cvar95, relative_to: "threshold:damage=0.3"}
  - {what: "The cost of DQN, by its discount", at: ["0.95", mild], job: mild-discounts, policy: dqn, row: {training.discount: 0.95}}
  - {what: "The cost of DQN, by its discount", at: ["0.96", mild], job: mild-discounts, policy: dqn, row: {training.discount: 0.96}}
  - {what: "The cost of DQN, by its discount", at: ["0.97", mild], job: mild-discounts, policy: dqn, row: {training.discount: 0.97}}
  - {what: "The cost of DQN, by its discount", at: ["0.98", mild], job: mild-discounts, policy: dqn, row: {training.discount: 0.98}}
  - {what: "The cost of DQN, by its discount", at: ["0.99", mild], job: mild-discounts, policy: dqn, row: {training.discount: 0.99}}
  - {what: "The cost of DQN, by its discount", at: ["1", mild], job: mild-discounts, policy: dqn, row: {training.discount: 1.0}}
  - {what: "The cost of DQN, by its discount", at: ["0.95", harsh], job: harsh-discounts, policy: dqn, row: {training.discount: 0.95}}
  - {what: "The cost of DQN, by its discount", at: ["0.96", harsh], job: harsh-discounts, policy: dqn, row: {training.discount: 0.96}}
  - {what: "The cost of DQN, by its discount", at: ["0.97", harsh], job: harsh-discounts, policy: dqn, row: {training.discount: 0.97}}
  - {what: "The cost of DQN, by its discount", at: ["0.98", harsh], job: harsh-discounts, policy: dqn, row: {training.discount: 0.98}}
  - {what: "The cost of DQN, by its discount", at: ["0.99", harsh], job: harsh-discounts, policy: dqn, row: {training.discount: 0.99}}
  - {what: "The cost of DQN, by its discount", at: ["1", harsh], job: harsh-discounts, policy: dqn, row: {training.discount: 1.0}}
  - {what: "mild: % of months with a repair attempt, at 0.3", value: 15.9, tolerance: 1, job: mild, policy: "threshold:damage=0.3", column: repair_attempt_share}
  - {what: "mild: % of months with a repair attempt, at 0.4", value: 13.4, tolerance: 1, job: mild, policy: "threshold:damage=0.4", column: repair_attempt_share}
  - {what: "mild: DQN with the paper's settings and a discount of 0.98, mean", value: 100.7, tolerance: 10, job: mild-paper-settings, policy: dqn, column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "harsh: % of months with a repair attempt, at 0.3", value: 25.4, tolerance: 1, job: harsh, policy: "threshold:damage=0.3", column: repair_attempt_share}
  - {what: "harsh: % of months with a repair attempt, at 0.4", value: 21.3, tolerance: 1, job: harsh, policy: "threshold:damage=0.4", column: repair_attempt_share}
  - {what: "harsh: DQN with the paper's settings and a discount of 0.98, mean", value: 86.8, tolerance: 9, job: harsh-paper-settings, policy: dqn, column: mean, relative_to: "threshold:damage=0.3"}

note: >-
  The paper gives no coating, severity edges, loss curves or weather. Ours are assumed so that its
  shares of attempts and its cost ratios come out: those figures are calibrated, and not reproduced.
  Its simulator is not ours, so its DQN and ours cannot be ranked. In the tables its DQN is the best
  of its discounts: 1 for mild, and 0.98 for harsh. Our `dqn` is rewarded from the solver's tables at
  the true coating and damage, and `belief` reads the same tables. A ± is a standard error.
