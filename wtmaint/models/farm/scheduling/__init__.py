"""The plan of a farm's coming days: which vessel takes which team to which turbine.

Each turbine's possible courses through the days are the paths of a graph, whose arcs are visits
and waits. A visit books seats, people and a vessel's time, which all turbines share. So with
x the chosen arcs, and y the trips that are sailed, the plan solves

    minimise    cost(x) + fuel(y)
    subject to  x is one path in each turbine's graph,
                U x <= C y   (what the visits use is within what the trips offer),
                two teams of one boat are far enough apart in time for the way between them.

| module | job |
|---|---|
| `orders`, `workloads` | the orders of each turbine, and what waiting and working cost |
| `coming`, `visits` | the vessels' windows under the forecast, and the visits that fit into them |
| `graphs`, `paths`, `problem` | a turbine's courses; its cheapest; all turbines together |
| `bookings`, `prices` | U and C; the price of each resource, and from these a lower bound |
| `occupancy`, `plans` | what still fits; a feasible plan, and the baseline `oldest-first` |
| `search` | the solver's stages: `prices`, `diving`, `moves`, and the integer `program` |
| `hedging` | the first day under an ensemble |
| `scheduler`, `stretches`, `reporting`, `reasons`, `notes` | the way in, and the results |
"""

from wtmaint.models.farm.scheduling.scheduler import FarmScheduler

build = FarmScheduler
