# harsh with the paper's own prioritised DQN, and none of our aids
extends: mild-paper.yaml
access: access-harsh.csv
