# The paper's DQN on 64 turbines (its Table 7)
extends: table-7.yaml
turbines: 64
training: {layers: [80, 100, 75], learning_rate_per_episode: 0.9, steps: 47520}
