# R. Rog, "Scheduling maintenance for large offshore wind farms with Deep Q-Learning", Erasmus
# University Rotterdam, 2022. Its cells are means of 100 episodes from random starts; a standard
# error here is the root of the printed variance over that.
jobs:
  - {name: figure-6-base, run: train grouping/figure-6-base.yaml, only_full: true}
  - {name: figure-6-floor, run: train grouping/figure-6-floor.yaml, only_full: true}
  - {name: figure-6-decay, run: train grouping/figure-6-decay.yaml, only_full: true}
  - name: table-7-1
    run: evaluate grouping/table-7-1.yaml --policy age --policy dqn --no-figures
    only_full: true
  - name: table-7-3
    run: evaluate grouping/table-7-3.yaml --policy age --policy dqn --no-figures
    only_full: true
  - name: table-7-12
    run: evaluate grouping/table-7-12.yaml --policy age --policy dqn --no-figures
    only_full: true
  - name: table-7-32
    run: evaluate grouping/table-7.yaml --policy age --policy dqn --no-figures
    only_full: true
  - name: table-7-64
    run: evaluate grouping/table-7-64.yaml --policy age --policy dqn --no-figures
    only_full: true
  - name: farm-64
    run: >-
      sweep grouping/farm-64 --vary setup_cost=5,10,20,30,50 --episodes 2000
      --policy priced --policy calendar --policy age --policy dqn
  - name: farm-32
    run: >-
      sweep grouping/farm-32 --vary setup_cost=5,10,20,30,50 --episodes 2000
      --policy priced --policy calendar --policy age --policy dqn
  - name: farm-3
    run: >-
      sweep grouping/farm-3 --vary setup_cost=5,10,20,30,50
      --policy priced --policy calendar --policy age --policy optimal --policy dqn
  - name: farm-12
    run: >-
      sweep grouping/farm-12 --vary setup_cost=5,10,20,30,50 --episodes 2000
      --policy priced --policy calendar --policy age --policy dqn
  - name: farm-1
    run: >-
      sweep grouping/farm-1 --vary setup_cost=5,10,20,30,50
      --policy priced --policy calendar --policy age --policy optimal --policy dqn
  - name: random-starts
    run: >-
      sweep grouping/farm-32 --vary turbines=1,3,12,32,64 --vary setup_cost=5,10,20,30,50
      --set start=random --episodes 2000 --policy never --policy modified-block --policy age
      --policy priced
  - name: unaided
    run: >-
      sweep grouping/farm-32 --vary turbines=1,3,12,32,64 --episodes 2000 --no-figures
      --policy dqn:aids=false
  - {name: ours, run: train grouping/farm-32 --episodes 2000}
  - name: our-aids
    run: >-
      evaluate grouping/farm-32 --episodes 2000 --no-figures
      --policy dqn:shaping=false --policy dqn:gains=false
  - name: figure-6
    run: "plot {figure-6-base} {figure-6-floor} {figure-6-decay}"
    only_full: true

published:
  - {what: "Table 3, random starts: never (No PM)", at: [n=1, set-up 5], value: 1.634, stderr: 0.0493, job: random-starts, policy: never, row: {turbines: 1, setup_cost: 5}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=1, set-up 10], value: 1.783, stderr: 0.0537, job: random-starts, policy: never, row: {turbines: 1, setup_cost: 10}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=1, set-up 20], value: 2.079, stderr: 0.0624, job: random-starts, policy: never, row: {turbines: 1, setup_cost: 20}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=1, set-up 30], value: 2.483, stderr: 0.0415, job: random-starts, policy: never, row: {turbines: 1, setup_cost: 30}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=1, set-up 50], value: 3.109, stderr: 0.0889, job: random-starts, policy: never, row: {turbines: 1, setup_cost: 50}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=3, set-up 5], value: 1.624, stderr: 0.0329, job: random-starts, policy: never, row: {turbines: 3, setup_cost: 5}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=3, set-up 10], value: 1.817, stderr: 0.0197, job: random-starts, policy: never, row: {turbines: 3, setup_cost: 10}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=3, set-up 20], value: 2.123, stderr: 0.0226, job: random-starts, policy: never, row: {turbines: 3, setup_cost: 20}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=3, set-up 30], value: 2.43, stderr: 0.0255, job: random-starts, policy: never, row: {turbines: 3, setup_cost: 30}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=3, set-up 50], value: 2.43, stderr: 0.0255, job: random-starts, policy: never, row: {turbines: 3, setup_cost: 50}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=12, set-up 5], value: 1.632, stderr: 0.0141, job: random-starts, policy: never, row: {turbines: 12, setup_cost: 5}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=12, set-up 10], value: 1.781, stderr: 0.0152, job: random-starts, policy: never, row: {turbines: 12, setup_cost: 10}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=12, set-up 20], value: 2.077, stderr: 0.0176, job: random-starts, policy: never, row: {turbines: 12, setup_cost: 20}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=12, set-up 30], value: 2.374, stderr: 0.0202, job: random-starts, policy: never, row: {turbines: 12, setup_cost: 30}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=12, set-up 50], value: 2.967, stderr: 0.0251, job: random-starts, policy: never, row: {turbines: 12, setup_cost: 50}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=32, set-up 5], value: 1.627, stderr: 0.0105, job: random-starts, policy: never, row: {turbines: 32, setup_cost: 5}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=32, set-up 10], value: 1.775, stderr: 0.0114, job: random-starts, policy: never, row: {turbines: 32, setup_cost: 10}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=32, set-up 20], value: 2.071, stderr: 0.0134, job: random-starts, policy: never, row: {turbines: 32, setup_cost: 20}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=32, set-up 30], value: 2.367, stderr: 0.0155, job: random-starts, policy: never, row: {turbines: 32, setup_cost: 30}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=32, set-up 50], value: 2.959, stderr: 0.0192, job: random-starts, policy: never, row: {turbines: 32, setup_cost: 50}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=64, set-up 5], value: 1.629, stderr: 0.0089, job: random-starts, policy: never, row: {turbines: 64, setup_cost: 5}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=64, set-up 10], value: 1.777, stderr: 0.0095, job: random-starts, policy: never, row: {turbines: 64, setup_cost: 10}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=64, set-up 20], value: 2.074, stderr: 0.0114, job: random-starts, policy: never, row: {turbines: 64, setup_cost: 20}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=64, set-up 30], value: 2.37, stderr: 0.0130, job: random-starts, policy: never, row: {turbines: 64, setup_cost: 30}}
  - {what: "Table 3, random starts: never (No PM)", at: [n=64, set-up 50], value: 2.963, stderr: 0.0161, job: random-starts, policy: never, row: {turbines: 64, setup_cost: 50}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=1, set-up 5], value: 1.358, stderr: 0.0286, job: random-starts, policy: modified-block, row: {turbines: 1, setup_cost: 5}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=1, set-up 10], value: 1.599, stderr: 0.0307, job: random-starts, policy: modified-block, row: {turbines: 1, setup_cost: 10}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=1, set-up 20], value: 2.034, stderr: 0.0351, job: random-starts, policy: modified-block, row: {turbines: 1, setup_cost: 20}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=1, set-up 30], value: 2.417, stderr: 0.0391, job: random-starts, policy: modified-block, row: {turbines: 1, setup_cost: 30}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=1, set-up 50], value: 3.109, stderr: 0.0486, job: random-starts, policy: modified-block, row: {turbines: 1, setup_cost: 50}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=3, set-up 5], value: 1.146, stderr: 0.0170, job: random-starts, policy: modified-block, row: {turbines: 3, setup_cost: 5}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=3, set-up 10], value: 1.291, stderr: 0.0182, job: random-starts, policy: modified-block, row: {turbines: 3, setup_cost: 10}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=3, set-up 20], value: 1.58, stderr: 0.0219, job: random-starts, policy: modified-block, row: {turbines: 3, setup_cost: 20}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=3, set-up 30], value: 2.03, stderr: 0.0237, job: random-starts, policy: modified-block, row: {turbines: 3, setup_cost: 30}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=3, set-up 50], value: 2.216, stderr: 0.0276, job: random-starts, policy: modified-block, row: {turbines: 3, setup_cost: 50}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=12, set-up 5], value: 1.051, stderr: 0.0084, job: random-starts, policy: modified-block, row: {turbines: 12, setup_cost: 5}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=12, set-up 10], value: 1.139, stderr: 0.0089, job: random-starts, policy: modified-block, row: {turbines: 12, setup_cost: 10}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=12, set-up 20], value: 1.521, stderr: 0.0110, job: random-starts, policy: modified-block, row: {turbines: 12, setup_cost: 20}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=12, set-up 30], value: 1.938, stderr: 0.0141, job: random-starts, policy: modified-block, row: {turbines: 12, setup_cost: 30}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=12, set-up 50], value: 2.436, stderr: 0.0176, job: random-starts, policy: modified-block, row: {turbines: 12, setup_cost: 50}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=32, set-up 5], value: 1.055, stderr: 0.0055, job: random-starts, policy: modified-block, row: {turbines: 32, setup_cost: 5}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=32, set-up 10], value: 1.122, stderr: 0.0063, job: random-starts, policy: modified-block, row: {turbines: 32, setup_cost: 10}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=32, set-up 20], value: 1.498, stderr: 0.0077, job: random-starts, policy: modified-block, row: {turbines: 32, setup_cost: 20}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=32, set-up 30], value: 1.704, stderr: 0.0089, job: random-starts, policy: modified-block, row: {turbines: 32, setup_cost: 30}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=32, set-up 50], value: 2.334, stderr: 0.0114, job: random-starts, policy: modified-block, row: {turbines: 32, setup_cost: 50}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=64, set-up 5], value: 1.045, stderr: 0.0045, job: random-starts, policy: modified-block, row: {turbines: 64, setup_cost: 5}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=64, set-up 10], value: 1.122, stderr: 0.0045, job: random-starts, policy: modified-block, row: {turbines: 64, setup_cost: 10}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=64, set-up 20], value: 1.489, stderr: 0.0055, job: random-starts, policy: modified-block, row: {turbines: 64, setup_cost: 20}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=64, set-up 30], value: 1.69, stderr: 0.0063, job: random-starts, policy: modified-block, row: {turbines: 64, setup_cost: 30}}
  - {what: "Table 3, random starts: modified-block (MBRP)", at: [n=64, set-up 50], value: 2.313, stderr: 0.0077, job: random-starts, policy: modified-block, row: {turbines: 64, setup_cost: 50}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=1, set-up 5], value: 1.356, stderr: 0.0286, job: random-starts, policy: age, row: {turbines: 1, setup_cost: 5}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=1, set-up 10], value: 1.597, stderr: 0.0307, job: random-starts, policy: age, row: {turbines: 1, setup_cost: 10}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=1, set-up 20], value: 2.031, stderr: 0.0346, job: random-starts, policy: age, row: {turbines: 1, setup_cost: 20}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=1, set-up 30], value: 2.415, stderr: 0.0390, job: random-starts, policy: age, row: {turbines: 1, setup_cost: 30}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=1, set-up 50], value: 3.109, stderr: 0.0486, job: random-starts, policy: age, row: {turbines: 1, setup_cost: 50}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=3, set-up 5], value: 1.154, stderr: 0.0170, job: random-starts, policy: age, row: {turbines: 3, setup_cost: 5}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=3, set-up 10], value: 1.298, stderr: 0.0184, job: random-starts, policy: age, row: {turbines: 3, setup_cost: 10}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=3, set-up 20], value: 1.721, stderr: 0.0207, job: random-starts, policy: age, row: {turbines: 3, setup_cost: 20}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=3, set-up 30], value: 2.034, stderr: 0.0239, job: random-starts, policy: age, row: {turbines: 3, setup_cost: 30}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=3, set-up 50], value: 2.216, stderr: 0.0276, job: random-starts, policy: age, row: {turbines: 3, setup_cost: 50}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=12, set-up 5], value: 1.065, stderr: 0.0084, job: random-starts, policy: age, row: {turbines: 12, setup_cost: 5}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=12, set-up 10], value: 1.147, stderr: 0.0095, job: random-starts, policy: age, row: {turbines: 12, setup_cost: 10}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=12, set-up 20], value: 1.526, stderr: 0.0110, job: random-starts, policy: age, row: {turbines: 12, setup_cost: 20}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=12, set-up 30], value: 1.75, stderr: 0.0130, job: random-starts, policy: age, row: {turbines: 12, setup_cost: 30}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=12, set-up 50], value: 2.436, stderr: 0.0176, job: random-starts, policy: age, row: {turbines: 12, setup_cost: 50}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=32, set-up 5], value: 1.059, stderr: 0.0063, job: random-starts, policy: age, row: {turbines: 32, setup_cost: 5}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=32, set-up 10], value: 1.128, stderr: 0.0063, job: random-starts, policy: age, row: {turbines: 32, setup_cost: 10}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=32, set-up 20], value: 1.504, stderr: 0.0077, job: random-starts, policy: age, row: {turbines: 32, setup_cost: 20}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=32, set-up 30], value: 1.709, stderr: 0.0089, job: random-starts, policy: age, row: {turbines: 32, setup_cost: 30}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=32, set-up 50], value: 2.334, stderr: 0.0114, job: random-starts, policy: age, row: {turbines: 32, setup_cost: 50}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=64, set-up 5], value: 1.062, stderr: 0.0045, job: random-starts, policy: age, row: {turbines: 64, setup_cost: 5}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=64, set-up 10], value: 1.129, stderr: 0.0045, job: random-starts, policy: age, row: {turbines: 64, setup_cost: 10}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=64, set-up 20], value: 1.494, stderr: 0.0055, job: random-starts, policy: age, row: {turbines: 64, setup_cost: 20}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=64, set-up 30], value: 1.695, stderr: 0.0063, job: random-starts, policy: age, row: {turbines: 64, setup_cost: 30}}
  - {what: "Table 3, random starts: age (p-ARP)", at: [n=64, set-up 50], value: 2.313, stderr: 0.0077, job: random-starts, policy: age, row: {turbines: 64, setup_cost: 50}}
  - {what: "Random starts: priced", at: [n=1, set-up 5], job: random-starts, policy: priced, row: {turbines: 1, setup_cost: 5}}
  - {what: "Random starts: priced", at: [n=1, set-up 10], job: random-starts, policy: priced, row: {turbines: 1, setup_cost: 10}}
  - {what: "Random starts: priced", at: [n=1, set-up 20], job: random-starts, policy: priced, row: {turbines: 1, setup_cost: 20}}
  - {what: "Random starts: priced", at: [n=1, set-up 30], job: random-starts, policy: priced, row: {turbines: 1, setup_cost: 30}}
  - {what: "Random starts: priced", at: [n=1, set-up 50], job: random-starts, policy: priced, row: {turbines: 1, setup_cost: 50}}
  - {what: "Random starts: priced", at: [n=3, set-up 5], job: random-starts, policy: priced, row: {turbines: 3, setup_cost: 5}}
  - {what: "Random starts: priced", at: [n=3, set-up 10], job: random-starts, policy: priced, row: {turbines: 3, setup_cost: 10}}
  - {what: "Random starts: priced", at: [n=3, set-up 20], job: random-starts, policy: priced, row: {turbines: 3, setup_cost: 20}}
  - {what: "Random starts: priced", at: [n=3, set-up 30], job: random-starts, policy: priced, row: {turbines: 3, setup_cost: 30}}
  - {what: "Random starts: priced", at: [n=3, set-up 50], job: random-starts, policy: priced, row: {turbines: 3, setup_cost: 50}}
  - {what: "Random starts: priced", at: [n=12, set-up 5], job: random-starts, policy: priced, row: {turbines: 12, setup_cost: 5}}
  - {what: "Random starts: priced", at: [n=12, set-up 10], job: random-starts, policy: priced, row: {turbines: 12, setup_cost: 10}}
  - {what: "Random starts: priced", at: [n=12, set-up 20], job: random-starts, policy: priced, row: {turbines: 12, setup_cost: 20}}
  - {what: "Random starts: priced", at: [n=12, set-up 30], job: random-starts, policy: priced, row: {turbines: 12, setup_cost: 30}}
  - {what: "Random starts: priced", at: [n=12, set-up 50], job: random-starts, policy: priced, row: {turbines: 12, setup_cost: 50}}
  - {what: "Random starts: priced", at: [n=32, set-up 5], job: random-starts, policy: priced, row: {turbines: 32, setup_cost: 5}}
  - {what: "Random starts: priced", at: [n=32, set-up 10], job: random-starts, policy: priced, row: {turbines: 32, setup_cost: 10}}
  - {what: "Random starts: priced", at: [n=32, set-up 20], job: random-starts, policy: priced, row: {turbines: 32, setup_cost: 20}}
  - {what: "Random starts: priced", at: [n=32, set-up 30], job: random-starts, policy: priced, row: {turbines: 32, setup_cost: 30}}
  - {what: "Random starts: priced", at: [n=32, set-up 50], job: random-starts, policy: priced, row: {turbines: 32, setup_cost: 50}}
  - {what: "Random starts: priced", at: [n=64, set-up 5], job: random-starts, policy: priced, row: {turbines: 64, setup_cost: 5}}
  - {what: "Random starts: priced", at: [n=64, set-up 10], job: random-starts, policy: priced, row: {turbines: 64, setup_cost: 10}}
  - {what: "Random starts: priced", at: [n=64, set-up 20], job: random-starts, policy: priced, row: {turbines: 64, setup_cost: 20}}
  - {what: "Random starts: priced", at: [n=64, set-up 30], job: random-starts, policy: priced, row: {turbines: 64, setup_cost: 30}}
  - {what: "Random starts: priced", at: [n=64, set-up 50], job: random-starts, policy: priced, row: {turbines: 64, setup_cost: 50}}
  - {what: "Random starts: the bound", at: [n=1, set-up 5], job: random-starts, policy: never, column: bound, row: {turbines: 1, setup_cost: 5}}
  - {what: "Random starts: the bound", at: [n=1, set-up 10], job: random-starts, policy: never, column: bound, row: {turbines: 1, setup_cost: 10}}
  - {what: "Random starts: the bound", at: [n=1, set-up 20], job: random-starts, policy: never, column: bound, row: {turbines: 1, setup_cost: 20}}
  - {what: "Random starts: the bound", at: [n=1, set-up 30], job: random-starts, policy: never, column: bound, row: {turbines: 1, setup_cost: 30}}
  - {what: "Random starts: the bound", at: [n=1, set-up 50], job: random-starts, policy: never, column: bound, row: {turbines: 1, setup_cost: 50}}
  - {what: "Random starts: the bound", at: [n=3, set-up 5], job: random-starts, policy: never, column: bound, row: {turbines: 3, setup_cost: 5}}
  - {what: "Random starts: the bound", at: [n=3, set-up 10], job: random-starts, policy: never, column: bound, row: {turbines: 3, setup_cost: 10}}
  - {what: "Random starts: the bound", at: [n=3, set-up 20], job: random-starts, policy: never, column: bound, row: {turbines: 3, setup_cost: 20}}
  - {what: "Random starts: the bound", at: [n=3, set-up 30], job: random-starts, policy: never, column: bound, row: {turbines: 3, setup_cost: 30}}
  - {what: "Random starts: the bound", at: [n=3, set-up 50], job: random-starts, policy: never, column: bound, row: {turbines: 3, setup_cost: 50}}
  - {what: "Random starts: the bound", at: [n=12, set-up 5], job: random-starts, policy: never, column: bound, row: {turbines: 12, setup_cost: 5}}
  - {what: "Random starts: the bound", at: [n=12, set-up 10], job: random-starts, policy: never, column: bound, row: {turbines: 12, setup_cost: 10}}
  - {what: "Random starts: the bound", at: [n=12, set-up 20], job: random-starts, policy: never, column: bound, row: {turbines: 12, setup_cost: 20}}
  - {what: "Random starts: the bound", at: [n=12, set-up 30], job: random-starts, policy: never, column: bound, row: {turbines: 12, setup_cost: 30}}
  - {what: "Random starts: the bound", at: [n=12, set-up 50], job: random-starts, policy: never, column: bound, row: {turbines: 12, setup_cost: 50}}
  - {what: "Random starts: the bound", at: [n=32, set-up 5], job: random-starts, policy: never, column: bound, row: {turbines: 32, setup_cost: 5}}
  - {what: "Random starts: the bound", at: [n=32, set-up 10], job: random-starts, policy: never, column: bound, row: {turbines: 32, setup_cost: 10}}
  - {what: "Random starts: the bound", at: [n=32, set-up 20], job: random-starts, policy: never, column: bound, row: {turbines: 32, setup_cost: 20}}
  - {what: "Random starts: the bound", at: [n=32, set-up 30], job: random-starts, policy: never, column: bound, row: {turbines: 32, setup_cost: 30}}
  - {what: "Random starts: the bound", at: [n=32, set-up 50], job: random-starts, policy: never, column: bound, row: {turbines: 32, setup_cost: 50}}
  - {what: "Random starts: the bound", at: [n=64, set-up 5], job: random-starts, policy: never, column: bound, row: {turbines: 64, setup_cost: 5}}
  - {what: "Random starts: the bound", at: [n=64, set-up 10], job: random-starts, policy: never, column: bound, row: {turbines: 64, setup_cost: 10}}
  - {what: "Random starts: the bound", at: [n=64, set-up 20], job: random-starts, policy: never, column: bound, row: {turbines: 64, setup_cost: 20}}
  - {what: "Random starts: the bound", at: [n=64, set-up 30], job: random-starts, policy: never, column: bound, row: {turbines: 64, setup_cost: 30}}
  - {what: "Random starts: the bound", at: [n=64, set-up 50], job: random-starts, policy: never, column: bound, row: {turbines: 64, setup_cost: 50}}
  - {what: "Table 3, new farms: dqn", at: [n=1, set-up 5], value: 1.759, stderr: 0.0184, job: farm-1, policy: dqn, row: {setup_cost: 5}}
  - {what: "Table 3, new farms: dqn", at: [n=1, set-up 10], value: 2.141, stderr: 0.0170, job: farm-1, policy: dqn, row: {setup_cost: 10}}
  - {what: "Table 3, new farms: dqn", at: [n=1, set-up 20], value: 2.079, stderr: 0.0624, job: farm-1, policy: dqn, row: {setup_cost: 20}}
  - {what: "Table 3, new farms: dqn", at: [n=1, set-up 30], value: 2.417, stderr: 0.0713, job: farm-1, policy: dqn, row: {setup_cost: 30}}
  - {what: "Table 3, new farms: dqn", at: [n=1, set-up 50], value: 3.109, stderr: 0.0889, job: farm-1, policy: dqn, row: {setup_cost: 50}}
  - {what: "Table 3, new farms: dqn", at: [n=3, set-up 5], value: 1.624, stderr: 0.0329, job: farm-3, policy: dqn, row: {setup_cost: 5}}
  - {what: "Table 3, new farms: dqn", at: [n=3, set-up 10], value: 1.8, stderr: 0.0313, job: farm-3, policy: dqn, row: {setup_cost: 10}}
  - {what: "Table 3, new farms: dqn", at: [n=3, set-up 20], value: 2.066, stderr: 0.0416, job: farm-3, policy: dqn, row: {setup_cost: 20}}
  - {what: "Table 3, new farms: dqn", at: [n=3, set-up 30], value: 2.412, stderr: 0.0414, job: farm-3, policy: dqn, row: {setup_cost: 30}}
  - {what: "Table 3, new farms: dqn", at: [n=3, set-up 50], value: 2.409, stderr: 0.0404, job: farm-3, policy: dqn, row: {setup_cost: 50}}
  - {what: "Table 3, new farms: dqn", at: [n=12, set-up 5], value: 0.932, stderr: 0.0063, job: farm-12, policy: dqn, row: {setup_cost: 5}}
  - {what: "Table 3, new farms: dqn", at: [n=12, set-up 10], value: 1.019, stderr: 0.0071, job: farm-12, policy: dqn, row: {setup_cost: 10}}
  - {what: "Table 3, new farms: dqn", at: [n=12, set-up 20], value: 1.533, stderr: 0.0095, job: farm-12, policy: dqn, row: {setup_cost: 20}}
  - {what: "Table 3, new farms: dqn", at: [n=12, set-up 30], value: 1.531, stderr: 0.0141, job: farm-12, policy: dqn, row: {setup_cost: 30}}
  - {what: "Table 3, new farms: dqn", at: [n=12, set-up 50], value: 2.264, stderr: 0.0138, job: farm-12, policy: dqn, row: {setup_cost: 50}}
  - {what: "Table 3, new farms: dqn", at: [n=32, set-up 5], value: 1.277, stderr: 0.0055, job: farm-32, policy: dqn, row: {setup_cost: 5}}
  - {what: "Table 3, new farms: dqn", at: [n=32, set-up 10], value: 1.265, stderr: 0.0055, job: farm-32, policy: dqn, row: {setup_cost: 10}}
  - {what: "Table 3, new farms: dqn", at: [n=32, set-up 20], value: 1.58, stderr: 0.0100, job: farm-32, policy: dqn, row: {setup_cost: 20}}
  - {what: "Table 3, new farms: dqn", at: [n=32, set-up 30], value: 0.849, stderr: 0.0126, job: farm-32, policy: dqn, row: {setup_cost: 30}}
  - {what: "Table 3, new farms: dqn", at: [n=32, set-up 50], value: 1.421, stderr: 0.0071, job: farm-32, policy: dqn, row: {setup_cost: 50}}
  - {what: "Table 3, new farms: dqn", at: [n=64, set-up 5], value: 1.186, stderr: 0.0045, job: farm-64, policy: dqn, row: {setup_cost: 5}}
  - {what: "Table 3, new farms: dqn", at: [n=64, set-up 10], value: 1.387, stderr: 0.0055, job: farm-64, policy: dqn, row: {setup_cost: 10}}
  - {what: "Table 3, new farms: dqn", at: [n=64, set-up 20], value: 1.403, stderr: 0.0071, job: farm-64, policy: dqn, row: {setup_cost: 20}}
  - {what: "Table 3, new farms: dqn", at: [n=64, set-up 30], value: 0.933, stderr: 0.0032, job: farm-64, policy: dqn, row: {setup_cost: 30}}
  - {what: "Table 3, new farms: dqn", at: [n=64, set-up 50], value: 1.326, stderr: 0.0063, job: farm-64, policy: dqn, row: {setup_cost: 50}}
  - {what: "New farms: priced", at: [n=1, set-up 5], job: farm-1, policy: priced, row: {setup_cost: 5}}
  - {what: "New farms: priced", at: [n=1, set-up 10], job: farm-1, policy: priced, row: {setup_cost: 10}}
  - {what: "New farms: priced", at: [n=1, set-up 20], job: farm-1, policy: priced, row: {setup_cost: 20}}
  - {what: "New farms: priced", at: [n=1, set-up 30], job: farm-1, policy: priced, row: {setup_cost: 30}}
  - {what: "New farms: priced", at: [n=1, set-up 50], job: farm-1, policy: priced, row: {setup_cost: 50}}
  - {what: "New farms: priced", at: [n=3, set-up 5], job: farm-3, policy: priced, row: {setup_cost: 5}}
  - {what: "New farms: priced", at: [n=3, set-up 10], job: farm-3, policy: priced, row: {setup_cost: 10}}
  - {what: "New farms: priced", at: [n=3, set-up 20], job: farm-3, policy: priced, row: {setup_cost: 20}}
  - {what: "New farms: priced", at: [n=3, set-up 30], job: farm-3, policy: priced, row: {setup_cost: 30}}
  - {what: "New farms: priced", at: [n=3, set-up 50], job: farm-3, policy: priced, row: {setup_cost: 50}}
  - {what: "New farms: priced", at: [n=12, set-up 5], job: farm-12, policy: priced, row: {setup_cost: 5}}
  - {what: "New farms: priced", at: [n=12, set-up 10], job: farm-12, policy: priced, row: {setup_cost: 10}}
  - {what: "New farms: priced", at: [n=12, set-up 20], job: farm-12, policy: priced, row: {setup_cost: 20}}
  - {what: "New farms: priced", at: [n=12, set-up 30], job: farm-12, policy: priced, row: {setup_cost: 30}}
  - {what: "New farms: priced", at: [n=12, set-up 50], job: farm-12, policy: priced, row: {setup_cost: 50}}
  - {what: "New farms: priced", at: [n=32, set-up 5], job: farm-32, policy: priced, row: {setup_cost: 5}}
  - {what: "New farms: priced", at: [n=32, set-up 10], job: farm-32, policy: priced, row: {setup_cost: 10}}
  - {what: "New farms: priced", at: [n=32, set-up 20], job: farm-32, policy: priced, row: {setup_cost: 20}}
  - {what: "New farms: priced", at: [n=32, set-up 30], job: farm-32, policy: priced, row: {setup_cost: 30}}
  - {what: "New farms: priced", at: [n=32, set-up 50], job: farm-32, policy: priced, row: {setup_cost: 50}}
  - {what: "New farms: priced", at: [n=64, set-up 5], job: farm-64, policy: priced, row: {setup_cost: 5}}
  - {what: "New farms: priced", at: [n=64, set-up 10], job: farm-64, policy: priced, row: {setup_cost: 10}}
  - {what: "New farms: priced", at: [n=64, set-up 20], job: farm-64, policy: priced, row: {setup_cost: 20}}
  - {what: "New farms: priced", at: [n=64, set-up 30], job: farm-64, policy: priced, row: {setup_cost: 30}}
  - {what: "New farms: priced", at: [n=64, set-up 50], job: farm-64, policy: priced, row: {setup_cost: 50}}
  - {what: "New farms: calendar", at: [n=1, set-up 5], job: farm-1, policy: calendar, row: {setup_cost: 5}}
  - {what: "New farms: calendar", at: [n=1, set-up 10], job: farm-1, policy: calendar, row: {setup_cost: 10}}
  - {what: "New farms: calendar", at: [n=1, set-up 20], job: farm-1, policy: calendar, row: {setup_cost: 20}}
  - {what: "New farms: calendar", at: [n=1, set-up 30], job: farm-1, policy: calendar, row: {setup_cost: 30}}
  - {what: "New farms: calendar", at: [n=1, set-up 50], job: farm-1, policy: calendar, row: {setup_cost: 50}}
  - {what: "New farms: calendar", at: [n=3, set-up 5], job: farm-3, policy: calendar, row: {setup_cost: 5}}
  - {what: "New farms: calendar", at: [n=3, set-up 10], job: farm-3, policy: calendar, row: {setup_cost: 10}}
  - {what: "New farms: calendar", at: [n=3, set-up 20], job: farm-3, policy: calendar, row: {setup_cost: 20}}
  - {what: "New farms: calendar", at: [n=3, set-up 30], job: farm-3, policy: calendar, row: {setup_cost: 30}}
  - {what: "New farms: calendar", at: [n=3, set-up 50], job: farm-3, policy: calendar, row: {setup_cost: 50}}
  - {what: "New farms: calendar", at: [n=12, set-up 5], job: farm-12, policy: calendar, row: {setup_cost: 5}}
  - {what: "New farms: calendar", at: [n=12, set-up 10], job: farm-12, policy: calendar, row: {setup_cost: 10}}
  - {what: "New farms: calendar", at: [n=12, set-up 20], job: farm-12, policy: calendar, row: {setup_cost: 20}}
  - {what: "New farms: calendar", at: [n=12, set-up 30], job: farm-12, policy: calendar, row: {setup_cost: 30}}
  - {what: "New farms: calendar", at: [n=12, set-up 50], job: farm-12, policy: calendar, row: {setup_cost: 50}}
  - {what: "New farms: calendar", at: [n=32, set-up 5], job: farm-32, policy: calendar, row: {setup_cost: 5}}
  - {what: "New farms: calendar", at: [n=32, set-up 10], job: farm-32, policy: calendar, row: {setup_cost: 10}}
  - {what: "New farms: calendar", at: [n=32, set-up 20], job: farm-32, policy: calendar, row: {setup_cost: 20}}
  - {what: "New farms: calendar", at: [n=32, set-up 30], job: farm-32, policy: calendar, row: {setup_cost: 30}}
  - {what: "New farms: calendar", at: [n=32, set-up 50], job: farm-32, policy: calendar, row: {setup_cost: 50}}
  - {what: "New farms: calendar", at: [n=64, set-up 5], job: farm-64, policy: calendar, row: {setup_cost: 5}}
  - {what: "New farms: calendar", at: [n=64, set-up 10], job: farm-64, policy: calendar, row: {setup_cost: 10}}
  - {what: "New farms: calendar", at: [n=64, set-up 20], job: farm-64, policy: calendar, row: {setup_cost: 20}}
  - {what: "New farms: calendar", at: [n=64, set-up 30], job: farm-64, policy: calendar, row: {setup_cost: 30}}
  - {what: "New farms: calendar", at: [n=64, set-up 50], job: farm-64, policy: calendar, row: {setup_cost: 50}}
  - {what: "New farms: age", at: [n=1, set-up 5], job: farm-1, policy: age, row: {setup_cost: 5}}
  - {what: "New farms: age", at: [n=1, set-up 10], job: farm-1, policy: age, row: {setup_cost: 10}}
  - {what: "New farms: age", at: [n=1, set-up 20], job: farm-1, policy: age, row: {setup_cost: 20}}
  - {what: "New farms: age", at: [n=1, set-up 30], job: farm-1, policy: age, row: {setup_cost: 30}}
  - {what: "New farms: age", at: [n=1, set-up 50], job: farm-1, policy: age, row: {setup_cost: 50}}
  - {what: "New farms: age", at: [n=3, set-up 5], job: farm-3, policy: age, row: {setup_cost: 5}}
  - {what: "New farms: age", at: [n=3, set-up 10], job: farm-3, policy: age, row: {setup_cost: 10}}
  - {what: "New farms: age", at: [n=3, set-up 20], job: farm-3, policy: age, row: {setup_cost: 20}}
  - {what: "New farms: age", at: [n=3, set-up 30], job: farm-3, policy: age, row: {setup_cost: 30}}
  - {what: "New farms: age", at: [n=3, set-up 50], job: farm-3, policy: age, row: {setup_cost: 50}}
  - {what: "New farms: age", at: [n=12, set-up 5], job: farm-12, policy: age, row: {setup_cost: 5}}
  - {what: "New farms: age", at: [n=12, set-up 10], job: farm-12, policy: age, row: {setup_cost: 10}}
  - {what: "New farms: age", at: [n=12, set-up 20], job: farm-12, policy: age, row: {setup_cost: 20}}
  - {what: "New farms: age", at: [n=12, set-up 30], job: farm-12, policy: age, row: {setup_cost: 30}}
  - {what: "New farms: age", at: [n=12, set-up 50], job: farm-12, policy: age, row: {setup_cost: 50}}
  - {what: "New farms: age", at: [n=32, set-up 5], job: farm-32, policy: age, row: {setup_cost: 5}}
  - {what: "New farms: age", at: [n=32, set-up 10], job: farm-32, policy: age, row: {setup_cost: 10}}
  - {what: "New farms: age", at: [n=32, set-up 20], job: farm-32, policy: age, row: {setup_cost: 20}}
  - {what: "New farms: age", at: [n=32, set-up 30], job: farm-32, policy: age, row: {setup_cost: 30}}
  - {what: "New farms: age", at: [n=32, set-up 50], job: farm-32, policy: age, row: {setup_cost: 50}}
  - {what: "New farms: age", at: [n=64, set-up 5], job: farm-64, policy: age, row: {setup_cost: 5}}
  - {what: "New farms: age", at: [n=64, set-up 10], job: farm-64, policy: age, row: {setup_cost: 10}}
  - {what: "New farms: age", at: [n=64, set-up 20], job: farm-64, policy: age, row: {setup_cost: 20}}
  - {what: "New farms: age", at: [n=64, set-up 30], job: farm-64, policy: age, row: {setup_cost: 30}}
  - {what: "New farms: age", at: [n=64, set-up 50], job: farm-64, policy: age, row: {setup_cost: 50}}
  - {what: "New farms: optimal", at: [n=1, set-up 5], job: farm-1, policy: optimal, row: {setup_cost: 5}}
  - {what: "New farms: optimal", at: [n=1, set-up 10], job: farm-1, policy: optimal, row: {setup_cost: 10}}
  - {what: "New farms: optimal", at: [n=1, set-up 20], job: farm-1, policy: optimal, row: {setup_cost: 20}}
  - {what: "New farms: optimal", at: [n=1, set-up 30], job: farm-1, policy: optimal, row: {setup_cost: 30}}
  - {what: "New farms: optimal", at: [n=1, set-up 50], job: farm-1, policy: optimal, row: {setup_cost: 50}}
  - {what: "New farms: optimal", at: [n=3, set-up 5], job: farm-3, policy: optimal, row: {setup_cost: 5}}
  - {what: "New farms: optimal", at: [n=3, set-up 10], job: farm-3, policy: optimal, row: {setup_cost: 10}}
  - {what: "New farms: optimal", at: [n=3, set-up 20], job: farm-3, policy: optimal, row: {setup_cost: 20}}
  - {what: "New farms: optimal", at: [n=3, set-up 30], job: farm-3, policy: optimal, row: {setup_cost: 30}}
  - {what: "New farms: optimal", at: [n=3, set-up 50], job: farm-3, policy: optimal, row: {setup_cost: 50}}
  - {what: "New farms: the bound", at: [n=1, set-up 5], job: farm-1, policy: age, column: bound, row: {setup_cost: 5}}
  - {what: "New farms: the bound", at: [n=1, set-up 10], job: farm-1, policy: age, column: bound, row: {setup_cost: 10}}
  - {what: "New farms: the bound", at: [n=1, set-up 20], job: farm-1, policy: age, column: bound, row: {setup_cost: 20}}
  - {what: "New farms: the bound", at: [n=1, set-up 30], job: farm-1, policy: age, column: bound, row: {setup_cost: 30}}
  - {what: "New farms: the bound", at: [n=1, set-up 50], job: farm-1, policy: age, column: bound, row: {setup_cost: 50}}
  - {what: "New farms: the bound", at: [n=3, set-up 5], job: farm-3, policy: age, column: bound, row: {setup_cost: 5}}
  - {what: "New farms: the bound", at: [n=3, set-up 10], job: farm-3, policy: age, column: bound, row: {setup_cost: 10}}
  - {what: "New farms: the bound", at: [n=3, set-up 20], job: farm-3, policy: age, column: bound, row: {setup_cost: 20}}
  - {what: "New farms: the bound", at: [n=3, set-up 30], job: farm-3, policy: age, column: bound, row: {setup_cost: 30}}
  - {what: "New farms: the bound", at: [n=3, set-up 50], job: farm-3, policy: age, column: bound, row: {setup_cost: 50}}
  - {what: "New farms: the bound", at: [n=12, set-up 5], job: farm-12, policy: age, column: bound, row: {setup_cost: 5}}
  - {what: "New farms: the bound", at: [n=12, set-up 10], job: farm-12, policy: age, column: bound, row: {setup_cost: 10}}
  - {what: "New farms: the bound", at: [n=12, set-up 20], job: farm-12, policy: age, column: bound, row: {setup_cost: 20}}
  - {what: "New farms: the bound", at: [n=12, set-up 30], job: farm-12, policy: age, column: bound, row: {setup_cost: 30}}
  - {what: "New farms: the bound", at: [n=12, set-up 50], job: farm-12, policy: age, column: bound, row: {setup_cost: 50}}
  - {what: "New farms: the bound", at: [n=32, set-up 5], job: farm-32, policy: age, column: bound, row: {setup_cost: 5}}
  - {what: "New farms: the bound", at: [n=32, set-up 10], job: farm-32, policy: age, column: bound, row: {setup_cost: 10}}
  - {what: "New farms: the bound", at: [n=32, set-up 20], job: farm-32, policy: age, column: bound, row: {setup_cost: 20}}
  - {what: "New farms: the bound", at: [n=32, set-up 30], job: farm-32, policy: age, column: bound, row: {setup_cost: 30}}
  - {what: "New farms: the bound", at: [n=32, set-up 50], job: farm-32, policy: age, column: bound, row: {setup_cost: 50}}
  - {what: "New farms: the bound", at: [n=64, set-up 5], job: farm-64, policy: age, column: bound, row: {setup_cost: 5}}
  - {what: "New farms: the bound", at: [n=64, set-up 10], job: farm-64, policy: age, column: bound, row: {setup_cost: 10}}
  - {what: "New farms: the bound", at: [n=64, set-up 20], job: farm-64, policy: age, column: bound, row: {setup_cost: 20}}
  - {what: "New farms: the bound", at: [n=64, set-up 30], job: farm-64, policy: age, column: bound, row: {setup_cost: 30}}
  - {what: "New farms: the bound", at: [n=64, set-up 50], job: farm-64, policy: age, column: bound, row: {setup_cost: 50}}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [dqn, 1 to 5], value: 3245, job: ours, table: group_sizes, policy: dqn, row: {jobs_from: 1}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [dqn, 6 to 10], value: 1, job: ours, table: group_sizes, policy: dqn, row: {jobs_from: 6}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [dqn, 11 to 15], value: 2, job: ours, table: group_sizes, policy: dqn, row: {jobs_from: 11}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [dqn, 16 to 20], value: 3, job: ours, table: group_sizes, policy: dqn, row: {jobs_from: 16}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [dqn, 21 to 25], value: 51, job: ours, table: group_sizes, policy: dqn, row: {jobs_from: 21}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [dqn, 26 to 30], value: 25, job: ours, table: group_sizes, policy: dqn, row: {jobs_from: 26}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [dqn, 31 to 32], value: 36, job: ours, table: group_sizes, policy: dqn, row: {jobs_from: 31}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [age, 1 to 5], value: 164, job: ours, table: group_sizes, policy: age, row: {jobs_from: 1}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [age, 6 to 10], value: 144, job: ours, table: group_sizes, policy: age, row: {jobs_from: 6}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [age, 11 to 15], value: 558, job: ours, table: group_sizes, policy: age, row: {jobs_from: 11}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [age, 16 to 20], value: 131, job: ours, table: group_sizes, policy: age, row: {jobs_from: 16}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [age, 21 to 25], value: 2, job: ours, table: group_sizes, policy: age, row: {jobs_from: 21}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [age, 26 to 30], value: 0, job: ours, table: group_sizes, policy: age, row: {jobs_from: 26}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [age, 31 to 32], value: 0, job: ours, table: group_sizes, policy: age, row: {jobs_from: 31}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [modified-block, 1 to 5], value: 367, job: ours, table: group_sizes, policy: modified-block, row: {jobs_from: 1}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [modified-block, 6 to 10], value: 391, job: ours, table: group_sizes, policy: modified-block, row: {jobs_from: 6}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [modified-block, 11 to 15], value: 13, job: ours, table: group_sizes, policy: modified-block, row: {jobs_from: 11}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [modified-block, 16 to 20], value: 0, job: ours, table: group_sizes, policy: modified-block, row: {jobs_from: 16}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [modified-block, 21 to 25], value: 0, job: ours, table: group_sizes, policy: modified-block, row: {jobs_from: 21}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [modified-block, 26 to 30], value: 0, job: ours, table: group_sizes, policy: modified-block, row: {jobs_from: 26}, column: trips}
  - {what: "Table 4: trips in 100 lives, by their jobs", at: [modified-block, 31 to 32], value: 0, job: ours, table: group_sizes, policy: modified-block, row: {jobs_from: 31}, column: trips}
  - {what: "Table 4: failures a year, dqn", value: 3.81, tolerance: 0.1, job: ours, policy: dqn, column: failures}
  - {what: "Table 4: failures a year, age", value: 7.99, tolerance: 0.1, job: ours, policy: age, column: failures}
  - {what: "Table 4: failures a year, modified-block", value: 8.95, tolerance: 0.1, job: ours, policy: modified-block, column: failures}
  - {what: "DQN at a set-up of 30", at: [n=1, its own settings], value: 2.417, stderr: 0.0713, job: table-7-1, policy: dqn}
  - {what: "DQN at a set-up of 30", at: [n=1, ours without aids], job: unaided, row: {turbines: 1}}
  - {what: "DQN at a set-up of 30", at: [n=1, our defaults], job: farm-1, policy: dqn, row: {setup_cost: 30}}
  - {what: "DQN at a set-up of 30", at: [n=1, age], job: farm-1, policy: age, row: {setup_cost: 30}}
  - {what: "DQN at a set-up of 30", at: [n=3, its own settings], value: 2.412, stderr: 0.0414, job: table-7-3, policy: dqn}
  - {what: "DQN at a set-up of 30", at: [n=3, ours without aids], job: unaided, row: {turbines: 3}}
  - {what: "DQN at a set-up of 30", at: [n=3, our defaults], job: farm-3, policy: dqn, row: {setup_cost: 30}}
  - {what: "DQN at a set-up of 30", at: [n=3, age], job: farm-3, policy: age, row: {setup_cost: 30}}
  - {what: "DQN at a set-up of 30", at: [n=12, its own settings], value: 1.531, stderr: 0.0141, job: table-7-12, policy: dqn}
  - {what: "DQN at a set-up of 30", at: [n=12, ours without aids], job: unaided, row: {turbines: 12}}
  - {what: "DQN at a set-up of 30", at: [n=12, our defaults], job: farm-12, policy: dqn, row: {setup_cost: 30}}
  - {what: "DQN at a set-up of 30", at: [n=12, age], job: farm-12, policy: age, row: {setup_cost: 30}}
  - {what: "DQN at a set-up of 30", at: [n=32, its own settings], value: 0.849, stderr: 0.0126, job: table-7-32, policy: dqn}
  - {what: "DQN at a set-up of 30", at: [n=32, ours without aids], job: unaided, row: {turbines: 32}}
  - {what: "DQN at a set-up of 30", at: [n=32, our defaults], job: farm-32, policy: dqn, row: {setup_cost: 30}}
  - {what: "DQN at a set-up of 30", at: [n=32, age], job: farm-32, policy: age, row: {setup_cost: 30}}
  - {what: "DQN at a set-up of 30", at: [n=64, its own settings], value: 0.933, stderr: 0.0032, job: table-7-64, policy: dqn}
  - {what: "DQN at a set-up of 30", at: [n=64, ours without aids], job: unaided, row: {turbines: 64}}
  - {what: "DQN at a set-up of 30", at: [n=64, our defaults], job: farm-64, policy: dqn, row: {setup_cost: 30}}
  - {what: "DQN at a set-up of 30", at: [n=64, age], job: farm-64, policy: age, row: {setup_cost: 30}}
  - {what: "The aids, on 32 turbines at a set-up of 30", at: ["Figure 6: the base", dqn], job: figure-6-base, policy: "dqn"}
  - {what: "The aids, on 32 turbines at a set-up of 30", at: ["Figure 6: with age_floor", dqn], job: figure-6-floor, policy: "dqn"}
  - {what: "The aids, on 32 turbines at a set-up of 30", at: ["Figure 6: and a falling rate", dqn], job: figure-6-decay, policy: "dqn"}
  - {what: "The aids, on 32 turbines at a set-up of 30", at: ["our defaults", dqn], job: ours, policy: "dqn"}
  - {what: "The aids, on 32 turbines at a set-up of 30", at: ["without shaping", dqn], job: our-aids, policy: "dqn:shaping=false"}
  - {what: "The aids, on 32 turbines at a set-up of 30", at: ["without gains", dqn], job: our-aids, policy: "dqn:gains=false"}

note: >-
  The paper's Table 3 cannot be reproduced for 3 or more turbines: the cells marked * cost less
  than any policy can in the model that it describes. So its DQN and ours cannot be ranked. Its DQN
  is held against the bound for new farms, which is the lower of the two. Ours takes its reward and
  its inputs from that bound's solved tables. Its modified block plans have critical ages longer
  than their gaps, which ours may not.
