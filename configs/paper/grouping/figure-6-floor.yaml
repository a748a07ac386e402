# The paper's DQN with a constant learning rate. It has 650 episodes for the paper's 3,900, and its
# exploration falls six times as fast, so that it ends at 0.03 as the paper's does.
extends: table-7.yaml
training: {learning_rate_per_episode: 1, exploration_decay: 0.006, steps: 234000}
