# The default DQN, shown ages in place of gains
extends: grouping/farm-32
training: {gains: false}
