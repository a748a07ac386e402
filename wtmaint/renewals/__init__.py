"""Monthly renewal plans for units that wear: their exact costs, and the searches for the best.

A plan is an array of critical ages, [group, month]. A unit is renewed in a month if it has reached
that month's critical age. `BLOCK` renews every unit and `NEVER` renews none.

| module          | job                                                              |
|-----------------|------------------------------------------------------------------|
| `fleet`         | a farm's units, prices and lives, as arrays                      |
| `evaluation`    | the exact cost of a plan                                         |
| `blocks`        | one group's cheapest blocks, as a shortest path                  |
| `opportunities` | block plans that are given only as the months open for work      |
| `blocksearch`   | block plans for several groups that share trips                  |
| `modified`      | modified block plans, which skip the young units                 |
| `unit`          | one unit's best critical ages, by backward induction             |
"""
