# The same, with no action below the age policy's
extends: grouping/farm-32-paper
training: {learning_rate_per_episode: 1}
