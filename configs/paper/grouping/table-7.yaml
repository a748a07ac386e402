# The grouping paper's DQN on 32 turbines, with its gradient step after every decision.
# The learning rate falls with every episode. A training here ends when it has fallen a millionfold,
# since the network then no longer moves: after 270 episodes at 0.95, or 132 at 0.9.
extends: grouping/farm-32-paper
episodes: 2000
training:
  steps: 97200
  environments: 4 # the paper plays one
  gradient_steps: 4
  validations: 10
  validation_episodes: 100
