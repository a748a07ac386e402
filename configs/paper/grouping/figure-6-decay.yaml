# The paper's DQN as in its Figure 6, whose learning rate falls faster than its Table 7 says
extends: table-7.yaml
training: {learning_rate_per_episode: 0.9, steps: 47520}
