"""The farm model's own figures. Each is drawn from a run's tables alone."""

from wtmaint.models.farm.figures import layout, seasons, totals, vessels
from wtmaint.output.figures import Chart

CHARTS = {
    "availability": Chart(("summary", "availability"), seasons.availability, side_by_side=True),
    "years": Chart(("summary", "yearly", "lenders"), seasons.years, side_by_side=True),
    "downtime": Chart(("summary",), totals.downtime, side_by_side=True),
    "costs": Chart(("summary",), totals.costs, side_by_side=True),
    "components": Chart(("summary", "by_component"), totals.components),
    "condition": Chart(("summary", "by_component"), totals.condition),
    "layout": Chart(("summary", "by_turbine"), layout.layout),
    "timeline": Chart(("summary", "timeline"), seasons.timeline),
    "vessels": Chart(("summary", "timeline", "events", "by_vessel", "yearly"), vessels.vessels),
}
