# The default DQN
extends: grouping/farm-32
