"""Exact results for a turbine of one component.

They rest on cohorts. A cohort is the component that was new in a given week and has not been
renewed since. All its inspections have been clean, so a deterministic policy leads it along a
single path.

| module      | job                                                                     |
|-------------|-------------------------------------------------------------------------|
| `profit`    | the expected profit of one week                                         |
| `exact`     | the value of any policy, by carrying each cohort's probability forward  |
| `induction` | the best policy and its value, which is the bound, by going backward    |
"""

from wtmaint.models.inspection.solver.exact import exact_value
from wtmaint.models.inspection.solver.induction import Optimum, optimum

__all__ = ["Optimum", "exact_value", "optimum"]
