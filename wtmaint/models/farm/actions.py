"""The columns of an action, which is a row of whole numbers. In each, 0 stands for "do not".

Decisions are by vessel, by component and by inspection, so the row does not grow with the number
of turbines. The kernel applies each to all the parts that it concerns, by what is known of them.
A policy may end its row after the orders, or after `renew`.
"""

from typing import Literal, NamedTuple

from wtmaint.models.farm.keys import FarmKeys

Decision = Literal["service", "order", "renew", "hold", "group", "age", "margin", "damage", "every"]

SERVICE_COLUMN = 0
LONGEST_DAYS = 100_000
"""As a margin, it makes every known defect due at once."""

HIGHEST: dict[Decision, int] = {
    # Whether service goes out today.
    "service": 1,
    # Whether to order a chartered vessel.
    "order": 1,
    # The age from which idle vessels renew parts, in percent of a life's scale.
    "renew": 1000,
    # Whether the planned work of the farm's own vessels waits today, as for less wind.
    "hold": 1,
    # Service and planned work go ahead on an asset that stands anyway, and its parts are renewed
    # from this percentage of their usual age.
    "group": 100,
    # In place of `renew`, for one component.
    "age": 1000,
    # A component's alarms and findings are heeded. A defect is due once its prognosis is within
    # so many days.
    "margin": LONGEST_DAYS,
    # The believed damage, in percent, at which a blade is repaired.
    "damage": 100,
    # The days between two rounds of an inspection.
    "every": LONGEST_DAYS,
}


class Column(NamedTuple):
    decision: Decision
    subject: str = ""
    """The name of the vessel, the component or the inspection that it is for."""


def action_columns(scenario: FarmKeys) -> list[Column]:
    parts = scenario.components
    return [
        Column("service"),
        *(Column("order", name) for name in scenario.chartered),
        Column("renew"),
        Column("hold"),
        Column("group"),
        *(Column("age", part.name) for part in parts if part.wears_out),
        *(Column("margin", part.name) for part in parts if part.is_watched),
        *(Column("damage", part.name) for part in parts if part.erosion),
        *(Column("every", inspection.name) for inspection in scenario.inspections),
    ]
