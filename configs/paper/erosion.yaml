# J. Contreras and A. Kolios, "An autonomous decision-making agent for offshore wind turbine blades
# under leading edge erosion", Renewable Energy, 2024. Its figures are from 5,000 lives, and are
# percentages of those of the threshold at 0.3.
jobs:
  # The paper takes a gradient step after each of a million months, which needs three hours an agent
  # here. These two keep that ratio for 50,000 months. Exploration falls over all of them, and the
  # target network is copied 100 times, as the paper's is.
  - name: mild-paper-settings
    run: >-
      evaluate erosion/mild-paper --policy threshold:damage=0.3 --policy dqn --episodes 5000
      --set training.discount=1 --set training.environments=4 --set training.gradient_steps=4
      --set training.steps=50000 --set training.exploration_share=1
      --set training.target_update_steps=500
      --set training.validations=5 --set training.validation_episodes=100
    only_full: true
  - name: harsh-paper-settings
    run: >-
      evaluate erosion/harsh-paper --policy threshold:damage=0.3 --policy dqn --episodes 5000
      --set training.discount=0.98 --set training.environments=4 --set training.gradient_steps=4
      --set training.steps=50000 --set training.exploration_share=1
      --set training.target_update_steps=500
      --set training.validations=5 --set training.validation_episodes=100
    only_full: true
  - name: mild
    run: >-
      evaluate erosion/mild --policy threshold:damage=0.3 --policy threshold:damage=0.4
      --policy threshold --policy belief --policy dqn
      --policy dqn:aids=false,observation=paper,validations=1,validation_episodes=100
  - name: harsh
    run: >-
      evaluate erosion/harsh --policy threshold:damage=0.3 --policy threshold:damage=0.4
      --policy threshold --policy belief --policy dqn
      --policy dqn:aids=false,observation=paper,validations=1,validation_episodes=100
  # As in the paper, the reward is the month's cost, the network sees five figures, and its target
  # is copied 100 times in a million steps. Each copy lets it look one month further ahead.
  - name: mild-discounts
    run: >-
      evaluate erosion/mild --set training.aids=false --set training.observation=paper
      --set training.steps=1e6 --set training.validations=1 --set training.validation_episodes=100
      --set training.target_update_steps=10000
      --episodes 20000 --no-figures --policy threshold:damage=0.3
      --policy dqn:discount=0.95 --policy dqn:discount=0.96 --policy dqn:discount=0.97
      --policy dqn:discount=0.98 --policy dqn:discount=0.99 --policy dqn:discount=1
  - name: harsh-discounts
    run: >-
      evaluate erosion/harsh --set training.aids=false --set training.observation=paper
      --set training.steps=1e6 --set training.validations=1 --set training.validation_episodes=100
      --set training.target_update_steps=10000
      --episodes 20000 --no-figures --policy threshold:damage=0.3
      --policy dqn:discount=0.95 --policy dqn:discount=0.96 --policy dqn:discount=0.97
      --policy dqn:discount=0.98 --policy dqn:discount=0.99 --policy dqn:discount=1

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
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["dqn, our defaults", median], job: mild, policy: dqn, column: median, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["dqn, our defaults", mean], job: mild, policy: dqn, column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["dqn, our defaults", var95], job: mild, policy: dqn, column: var95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["dqn, our defaults", cvar95], job: mild, policy: dqn, column: cvar95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["dqn, ours without aids", median], job: mild, policy: "dqn:aids=false,observation=paper,validations=1,validation_episodes=100", column: median, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["dqn, ours without aids", mean], job: mild, policy: "dqn:aids=false,observation=paper,validations=1,validation_episodes=100", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["dqn, ours without aids", var95], job: mild, policy: "dqn:aids=false,observation=paper,validations=1,validation_episodes=100", column: var95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["dqn, ours without aids", cvar95], job: mild, policy: "dqn:aids=false,observation=paper,validations=1,validation_episodes=100", column: cvar95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["dqn, its own settings, cut short", median], job: mild-paper-settings, policy: dqn, column: median, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["dqn, its own settings, cut short", mean], job: mild-paper-settings, policy: dqn, column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["dqn, its own settings, cut short", var95], job: mild-paper-settings, policy: dqn, column: var95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 6, mild: % of the threshold at 0.3", at: ["dqn, its own settings, cut short", cvar95], job: mild-paper-settings, policy: dqn, column: cvar95, relative_to: "threshold:damage=0.3"}
  - {what: "The paper's two agents, and ours without aids at their discounts", at: ["mild, 1", median], value: 108.5, tolerance: 11, job: mild-discounts, policy: "dqn:discount=1", column: median, relative_to: "threshold:damage=0.3"}
  - {what: "The paper's two agents, and ours without aids at their discounts", at: ["mild, 1", mean], value: 78.6, tolerance: 8, job: mild-discounts, policy: "dqn:discount=1", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "The paper's two agents, and ours without aids at their discounts", at: ["mild, 1", var95], value: 91.3, tolerance: 9, job: mild-discounts, policy: "dqn:discount=1", column: var95, relative_to: "threshold:damage=0.3"}
  - {what: "The paper's two agents, and ours without aids at their discounts", at: ["mild, 1", cvar95], value: 53.9, tolerance: 5, job: mild-discounts, policy: "dqn:discount=1", column: cvar95, relative_to: "threshold:damage=0.3"}
  - {what: "The paper's two agents, and ours without aids at their discounts", at: ["mild, 0.98", median], value: 95.0, tolerance: 10, job: mild-discounts, policy: "dqn:discount=0.98", column: median, relative_to: "threshold:damage=0.3"}
  - {what: "The paper's two agents, and ours without aids at their discounts", at: ["mild, 0.98", mean], value: 100.7, tolerance: 10, job: mild-discounts, policy: "dqn:discount=0.98", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "The paper's two agents, and ours without aids at their discounts", at: ["mild, 0.98", var95], value: 105.4, tolerance: 11, job: mild-discounts, policy: "dqn:discount=0.98", column: var95, relative_to: "threshold:damage=0.3"}
  - {what: "The paper's two agents, and ours without aids at their discounts", at: ["mild, 0.98", cvar95], value: 102.4, tolerance: 10, job: mild-discounts, policy: "dqn:discount=0.98", column: cvar95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["dqn, our defaults", median], job: harsh, policy: dqn, column: median, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["dqn, our defaults", mean], job: harsh, policy: dqn, column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["dqn, our defaults", var95], job: harsh, policy: dqn, column: var95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["dqn, our defaults", cvar95], job: harsh, policy: dqn, column: cvar95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["dqn, ours without aids", median], job: harsh, policy: "dqn:aids=false,observation=paper,validations=1,validation_episodes=100", column: median, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["dqn, ours without aids", mean], job: harsh, policy: "dqn:aids=false,observation=paper,validations=1,validation_episodes=100", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["dqn, ours without aids", var95], job: harsh, policy: "dqn:aids=false,observation=paper,validations=1,validation_episodes=100", column: var95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["dqn, ours without aids", cvar95], job: harsh, policy: "dqn:aids=false,observation=paper,validations=1,validation_episodes=100", column: cvar95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["dqn, its own settings, cut short", median], job: harsh-paper-settings, policy: dqn, column: median, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["dqn, its own settings, cut short", mean], job: harsh-paper-settings, policy: dqn, column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["dqn, its own settings, cut short", var95], job: harsh-paper-settings, policy: dqn, column: var95, relative_to: "threshold:damage=0.3"}
  - {what: "Table 7, harsh: % of the threshold at 0.3", at: ["dqn, its own settings, cut short", cvar95], job: harsh-paper-settings, policy: dqn, column: cvar95, relative_to: "threshold:damage=0.3"}
  - {what: "The paper's two agents, and ours without aids at their discounts", at: ["harsh, 0.98", median], value: 111.5, tolerance: 11, job: harsh-discounts, policy: "dqn:discount=0.98", column: median, relative_to: "threshold:damage=0.3"}
  - {what: "The paper's two agents, and ours without aids at their discounts", at: ["harsh, 0.98", mean], value: 86.8, tolerance: 9, job: harsh-discounts, policy: "dqn:discount=0.98", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "The paper's two agents, and ours without aids at their discounts", at: ["harsh, 0.98", var95], value: 26.9, tolerance: 3, job: harsh-discounts, policy: "dqn:discount=0.98", column: var95, relative_to: "threshold:damage=0.3"}
  - {what: "The paper's two agents, and ours without aids at their discounts", at: ["harsh, 0.98", cvar95], value: 80.9, tolerance: 8, job: harsh-discounts, policy: "dqn:discount=0.98", column: cvar95, relative_to: "threshold:damage=0.3"}
  - {what: "The paper's two agents, and ours without aids at their discounts", at: ["harsh, 0.99", median], value: 106.2, tolerance: 11, job: harsh-discounts, policy: "dqn:discount=0.99", column: median, relative_to: "threshold:damage=0.3"}
  - {what: "The paper's two agents, and ours without aids at their discounts", at: ["harsh, 0.99", mean], value: 87.3, tolerance: 9, job: harsh-discounts, policy: "dqn:discount=0.99", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "The paper's two agents, and ours without aids at their discounts", at: ["harsh, 0.99", var95], value: 21.7, tolerance: 2, job: harsh-discounts, policy: "dqn:discount=0.99", column: var95, relative_to: "threshold:damage=0.3"}
  - {what: "The paper's two agents, and ours without aids at their discounts", at: ["harsh, 0.99", cvar95], value: 84.0, tolerance: 8, job: harsh-discounts, policy: "dqn:discount=0.99", column: cvar95, relative_to: "threshold:damage=0.3"}
  - {what: "The mean of DQN without aids, by its discount", at: ["0.95", mild], job: mild-discounts, policy: "dqn:discount=0.95", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "The mean of DQN without aids, by its discount", at: ["0.96", mild], job: mild-discounts, policy: "dqn:discount=0.96", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "The mean of DQN without aids, by its discount", at: ["0.97", mild], job: mild-discounts, policy: "dqn:discount=0.97", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "The mean of DQN without aids, by its discount", at: ["0.98", mild], job: mild-discounts, policy: "dqn:discount=0.98", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "The mean of DQN without aids, by its discount", at: ["0.99", mild], job: mild-discounts, policy: "dqn:discount=0.99", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "The mean of DQN without aids, by its discount", at: ["1", mild], job: mild-discounts, policy: "dqn:discount=1", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "The mean of DQN without aids, by its discount", at: ["0.95", harsh], job: harsh-discounts, policy: "dqn:discount=0.95", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "The mean of DQN without aids, by its discount", at: ["0.96", harsh], job: harsh-discounts, policy: "dqn:discount=0.96", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "The mean of DQN without aids, by its discount", at: ["0.97", harsh], job: harsh-discounts, policy: "dqn:discount=0.97", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "The mean of DQN without aids, by its discount", at: ["0.98", harsh], job: harsh-discounts, policy: "dqn:discount=0.98", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "The mean of DQN without aids, by its discount", at: ["0.99", harsh], job: harsh-discounts, policy: "dqn:discount=0.99", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "The mean of DQN without aids, by its discount", at: ["1", harsh], job: harsh-discounts, policy: "dqn:discount=1", column: mean, relative_to: "threshold:damage=0.3"}
  - {what: "% of months with an attempt", at: ["mild: threshold at 0.3", inspections], value: 1.34, tolerance: 1, job: mild, policy: "threshold:damage=0.3", column: inspection_share}
  - {what: "% of months with an attempt", at: ["mild: threshold at 0.3", repairs], value: 15.9, tolerance: 1, job: mild, policy: "threshold:damage=0.3", column: repair_attempt_share}
  - {what: "% of months with an attempt", at: ["mild: threshold at 0.4", inspections], value: 1.34, tolerance: 1, job: mild, policy: "threshold:damage=0.4", column: inspection_share}
  - {what: "% of months with an attempt", at: ["mild: threshold at 0.4", repairs], value: 13.4, tolerance: 1, job: mild, policy: "threshold:damage=0.4", column: repair_attempt_share}
  - {what: "% of months with an attempt", at: ["mild: dqn without aids, 1", inspections], value: 2.0, tolerance: 1, job: mild-discounts, policy: "dqn:discount=1", column: inspection_share}
  - {what: "% of months with an attempt", at: ["mild: dqn without aids, 1", repairs], value: 16.98, tolerance: 1, job: mild-discounts, policy: "dqn:discount=1", column: repair_attempt_share}
  - {what: "% of months with an attempt", at: ["mild: dqn without aids, 0.98", inspections], value: 2.22, tolerance: 1, job: mild-discounts, policy: "dqn:discount=0.98", column: inspection_share}
  - {what: "% of months with an attempt", at: ["mild: dqn without aids, 0.98", repairs], value: 14.98, tolerance: 1, job: mild-discounts, policy: "dqn:discount=0.98", column: repair_attempt_share}
  - {what: "% of months with an attempt", at: ["mild: dqn, our defaults", inspections], job: mild, policy: "dqn", column: inspection_share}
  - {what: "% of months with an attempt", at: ["mild: dqn, our defaults", repairs], job: mild, policy: "dqn", column: repair_attempt_share}
  - {what: "% of months with an attempt", at: ["harsh: threshold at 0.3", inspections], value: 1.34, tolerance: 1, job: harsh, policy: "threshold:damage=0.3", column: inspection_share}
  - {what: "% of months with an attempt", at: ["harsh: threshold at 0.3", repairs], value: 25.44, tolerance: 1, job: harsh, policy: "threshold:damage=0.3", column: repair_attempt_share}
  - {what: "% of months with an attempt", at: ["harsh: threshold at 0.4", inspections], value: 1.34, tolerance: 1, job: harsh, policy: "threshold:damage=0.4", column: inspection_share}
  - {what: "% of months with an attempt", at: ["harsh: threshold at 0.4", repairs], value: 21.3, tolerance: 1, job: harsh, policy: "threshold:damage=0.4", column: repair_attempt_share}
  - {what: "% of months with an attempt", at: ["harsh: dqn without aids, 0.98", inspections], value: 13.3, tolerance: 1, job: harsh-discounts, policy: "dqn:discount=0.98", column: inspection_share}
  - {what: "% of months with an attempt", at: ["harsh: dqn without aids, 0.98", repairs], value: 23.12, tolerance: 1, job: harsh-discounts, policy: "dqn:discount=0.98", column: repair_attempt_share}
  - {what: "% of months with an attempt", at: ["harsh: dqn without aids, 0.99", inspections], value: 5.61, tolerance: 1, job: harsh-discounts, policy: "dqn:discount=0.99", column: inspection_share}
  - {what: "% of months with an attempt", at: ["harsh: dqn without aids, 0.99", repairs], value: 25.95, tolerance: 1, job: harsh-discounts, policy: "dqn:discount=0.99", column: repair_attempt_share}
  - {what: "% of months with an attempt", at: ["harsh: dqn, our defaults", inspections], job: harsh, policy: "dqn", column: inspection_share}
  - {what: "% of months with an attempt", at: ["harsh: dqn, our defaults", repairs], job: harsh, policy: "dqn", column: repair_attempt_share}

note: >-
  We do not have the paper's coating, severity edges, loss curves or weather. Ours are assumed so that its
  shares of attempts and its cost ratios come out: those figures are calibrated, and not reproduced.
  Its simulator is not ours, so its DQN and ours cannot be ranked. With our defaults, DQN is
  rewarded from the solver's tables at the true coating and damage, and `belief` reads the same
  tables. A ± is a standard error, and leaves out the spread between seeds of a training.
