"""Why a unit is renewed in a month, in a planner's words."""

from wtmaint.inputs.fields import MONTHS
from wtmaint.inputs.phrases import counted


def renewal_reason(age: int, month: int, critical: int | None, others: int, why: str = "") -> str:
    """Such as "age 52 months; July's critical age is 40; shares the trip with 3 others".

    Args:
        age: The unit's age in months.
        month: The month of the year, from 0.
        critical: The month's critical age, if the policy has one.
        others: How many other jobs the trip has.
        why: What to say if no critical age explains the job.
    """
    if critical is not None and critical > 1:
        why = f"{MONTHS[month]}'s critical age is {critical:,}"
    trip = (
        f"shares the trip with {counted(others, 'other')}" if others else "has the trip to itself"
    )
    return "; ".join(filter(None, [f"age {counted(age, 'month')}", why, trip]))
