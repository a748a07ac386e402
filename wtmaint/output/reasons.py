"""Why a unit is renewed in a month, in a planner's words."""

from wtmaint.inputs.fields import MONTHS
from wtmaint.inputs.phrases import counted


def renewal_reason(age: int, month: int, critical: int | None, others: int, why: str = "") -> str:
    """`month` counts from 0, and `others` are the rest of the trip's jobs."""
    if critical is not None:
        why = f"{MONTHS[month]}'s critical age is {critical:,}" if critical > 1 else why
    trip = (
        f"shares the trip with {counted(others, 'other')}" if others else "has the trip to itself"
    )
    return "; ".join(filter(None, [f"age {counted(age, 'month')}", why, trip]))
