# The grouping paper's DQN before its last two aids
extends: grouping/farm-32-paper
training: {age_floor: false, learning_rate_per_episode: 1}
