# The default DQN, rewarded with the costs as they fall
extends: grouping/farm-32
training: {shaping: false}
