# The paper's DQN on one turbine (its Table 7)
extends: table-7.yaml
turbines: 1
training: {layers: [6], learning_rate_per_episode: 0.9, exploration_decay: 0.003, steps: 47520}
