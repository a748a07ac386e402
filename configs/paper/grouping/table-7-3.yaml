# The paper's DQN on 3 turbines (its Table 7)
extends: table-7.yaml
turbines: 3
training: {layers: [12, 8], exploration_decay: 0.002}
