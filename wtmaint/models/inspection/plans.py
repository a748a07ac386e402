"""What a policy does while its inspections find nothing, as tables and in words."""

import numpy as np
import pandas as pd

from wtmaint.engine.simulator import Policy
from wtmaint.inputs.phrases import counted, joined
from wtmaint.models.inspection.dynamics import as_inspections
from wtmaint.models.inspection.parameters import Turbine, sight_of
from wtmaint.models.inspection.policies import every
from wtmaint.models.inspection.scenario import WEEKS_PER_YEAR
from wtmaint.numerics.arrays import Bools, Ints

_MAP_POINTS = 60
_WEEKS_ASKED = 64


def clean_plan(turbine: Turbine, policy: Policy) -> pd.DataFrame:
    """The inspections of a turbine that starts new and is always found normal."""
    inspected = _weeks_of_clean_inspections(turbine, policy)
    return pd.DataFrame(
        {
            "inspection": np.arange(1, len(inspected) + 1),
            "week": inspected,
            "year": inspected // WEEKS_PER_YEAR + 1,
            "month": turbine.month[inspected],
            "weeks_after_previous": np.diff(inspected, prepend=-1),
        }
    )


def policy_map(turbine: Turbine, policy: Policy) -> pd.DataFrame:
    """Weeks from a clean inspection to the next, by its week and by the components' age then."""
    shares = np.arange(_MAP_POINTS) / _MAP_POINTS
    weeks = np.unique((turbine.weeks * shares).astype(np.int64))
    ages = np.unique((turbine.weeks * shares**2).astype(np.int64))  # Closer for young parts.
    week, age = np.array([(week, age) for week in weeks for age in ages if age <= week]).T
    wait = np.full(len(week), np.nan)
    for since in range(turbine.weeks):
        rows = np.flatnonzero(np.isnan(wait) & (week + since < turbine.weeks))
        if not len(rows):
            break
        waited = np.full(len(rows), since)
        inspected = _inspects(turbine, policy, week[rows] + since, age[rows] + since, waited)
        wait[rows[inspected]] = since + 1
    return pd.DataFrame({"week": week, "age_weeks": age, "weeks_to_next_inspection": wait})


def in_words(plan: pd.DataFrame, horizon: int, subject: str) -> str:
    """Such as "inspect new blades after 90 weeks, then every 70 weeks; none in the last 80"."""
    if plan.empty:
        return f"do not inspect {subject}"
    first, *gaps = plan["weeks_after_previous"].tolist()
    words = f"inspect {subject} after {first} week{'s' * (first != 1)}"
    if gaps:
        third = max(1, len(gaps) // 3)
        early, late = round(np.median(gaps[:third])), round(np.median(gaps[-third:]))
        steady = abs(early - late) <= 0.05 * early
        usual = round(np.median(gaps)) if steady else early
        stages = [] if steady else [f"{every(late)} by year {plan['year'].iloc[-third]}"]
        if abs(gaps[0] - usual) > 0.3 * usual and third > 2:  # The first are nothing like the rest.
            stages.insert(0, f"{every(usual)} by year {plan['year'].iloc[third // 2 + 1]}")
            words += f", then after {counted(gaps[0], 'week')}"
        else:
            words += f", then {every(usual)}{' or so' * (steady and len(set(gaps)) > 1)}"
        words += f", moving to {joined(stages)}" * bool(stages)
        words += ", until work is needed"
    unwatched = horizon - 1 - plan["week"].iloc[-1]
    return f"{words}; none in the last {unwatched} weeks" if unwatched > 1 else words


def _weeks_of_clean_inspections(turbine: Turbine, policy: Policy) -> Ints:
    """The policy is asked about a stretch of weeks at once, since it keeps no state."""
    weeks, last, start = [], -1, 0
    while start < turbine.weeks:
        stretch = np.arange(start, min(start + _WEEKS_ASKED, turbine.weeks))
        found = stretch[_inspects(turbine, policy, stretch, stretch, stretch - last - 1)]
        if len(found):
            weeks.append(last := found[0])
        start = (last if len(found) else stretch[-1]) + 1
    return np.array(weeks, np.int64)


def _inspects(turbine: Turbine, policy: Policy, week: Ints, age: Ints, since: Ints) -> Bools:
    return as_inspections(policy(sight_of(turbine, week, age, since)._asdict()), len(week))
