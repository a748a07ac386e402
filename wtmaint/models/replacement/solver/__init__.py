"""The best policy under each rule, and the exact cost of any policy.

`Planner` finds the policies, and `Evaluator` costs them. Both build on `wtmaint.renewals`, and on:

| module        | job                                                                  |
|---------------|----------------------------------------------------------------------|
| `joint`       | `age`, the optimum for one or two units, by value iteration          |
| `lp`          | the same by the paper's linear program                               |
| `blockplans`  | `block`, by the chosen method and for each length of cycle           |
| `mip`         | its mixed-integer program                                            |
| `evolution`   | its genetic and memetic algorithms                                   |
| `blockbound`  | a Lagrangian bound on all block plans                                |
| `modifiedmip` | `modified-block`, by branch and bound on the paper's program         |
| `ownage`      | `own-age`, by coordinate search                                      |
| `intervals`   | `calendar`, and plans that ignore the seasons                        |
"""

from wtmaint.models.replacement.solver.evaluator import Evaluator, PlanDetails
from wtmaint.models.replacement.solver.planner import Planner

__all__ = ["Evaluator", "PlanDetails", "Planner"]
