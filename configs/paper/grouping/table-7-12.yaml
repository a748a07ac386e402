# The paper's DQN on 12 turbines (its Table 7)
extends: table-7.yaml
turbines: 12
training: {layers: [24, 16], learning_rate_per_episode: 0.9, exploration_decay: 0.003, steps: 47520}
