"""Exact results for a turbine of one component.

They rest on cohorts. A cohort is the component that was new in a given week and has not been
renewed since. All its inspections have been clean, so a deterministic policy leads it along a
single path. `exact` and `induction` take inspections to be perfect.

| module      | job                                                                     |
|-------------|-------------------------------------------------------------------------|
| `profit`    | the expected profit of one week                                         |
| `exact`     | the value of any policy, by carrying each cohort's probability forward  |
| `misses`    | the value of a schedule whose inspections may miss                      |
| `induction` | the best policy and its value, which is the bound, by going backward    |
"""

from wtmaint.models.inspection.solver.exact import exact_value
from wtmaint.models.inspection.solver.induction import Optimum, optimum
from wtmaint.models.inspection.solver.misses import value_with_misses

__all__ = ["Optimum", "exact_value", "optimum", "value_with_misses"]
