# The same, with a learning rate that decays too
extends: grouping/farm-32-paper
