jobs:
  - {name: only, run: evaluate grouping.yaml --policy never}
