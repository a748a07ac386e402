"""A plan of inspections in a planner's words."""

import numpy as np
import pandas as pd

from wtmaint.inputs.phrases import counted, joined
from wtmaint.models.inspection.policies import every

_STEADY = 0.05
"""Early and late intervals that differ by this share or less are described as one."""
_UNUSUAL = 0.3
"""A first interval that differs from the usual one by more than this share is named by itself."""


def in_words(plan: pd.DataFrame, horizon: int, subject: str, by_age: bool = False) -> str:
    """Such as "inspect new blades after 90 weeks, then every 70 weeks; none in the last 80".

    `plan` is a `tables.clean_plan`. `by_age` says that a clean inspection teaches nothing.
    """
    if plan.empty:
        return f"do not inspect {subject}"
    first = plan["weeks_after_previous"].iloc[0]
    words = f"inspect {subject} after {first} {'week' if first == 1 else 'weeks'}"
    if len(plan) > 1:
        words += f", then {_later_intervals(plan, by_age)}, until work is needed"
    unwatched = horizon - 1 - plan["week"].iloc[-1]
    return f"{words}; none in the last {unwatched} weeks" if unwatched > 1 else words


def _later_intervals(plan: pd.DataFrame, by_age: bool) -> str:
    """Sum up the intervals after the first inspection, by their first and their last third."""
    gaps = plan["weeks_after_previous"].tolist()[1:]
    years = plan["year"].tolist()[1:]
    third = max(1, len(gaps) // 3)
    early = round(np.median(gaps[:third]))
    late = round(np.median(gaps[-third:]))
    is_steady = abs(early - late) <= _STEADY * early
    usual = round(np.median(gaps)) if is_steady else early

    changes = [] if is_steady else [f"{every(late)} by year {years[-third]}"]
    if abs(gaps[0] - usual) > _UNUSUAL * usual and third > 2:
        words = f"after {counted(gaps[0], 'week')}"
        changes.insert(0, f"{every(usual)} by year {years[third // 2]}")
    elif is_steady and len(set(gaps)) > 1:
        words = f"{every(usual)} or so"
    elif usual == 1 and by_age:
        words = "every week (a clean one teaches nothing here)"
    else:
        words = every(usual)
    return f"{words}, moving to {joined(changes)}" if changes else words
