jobs:
  - {name: first, run: simulate grouping.yaml --policy never --trace 0}
  - {name: second, run: train grouping.yaml --steps 2000}
