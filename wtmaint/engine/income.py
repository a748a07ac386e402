"""What a running turbine earns: as a scenario states it, or as its site gives it."""

import re
from typing import Annotated, Self

from pydantic import Field, model_validator

from wtmaint.engine.scenario import Scenario
from wtmaint.inputs.fields import ESTIMATE, Seasonal, by_month
from wtmaint.inputs.schema import ConflictError, Section
from wtmaint.sites.section import Site


class Job(Section):
    """Work on one part."""

    cost: Seasonal = 0.0
    """What it costs, beside the downtime; a seasonal amount."""
    downtime_days: Annotated[float, Field(ge=0, le=3650), ESTIMATE] = 0.0
    """How long the turbine stands still, at that month's income."""

    def by_month(self, income_per_day: tuple[float, ...]) -> list[float]:
        """What the job costs in each month, with the income that its downtime loses."""
        months = zip(by_month(self.cost), income_per_day, strict=True)
        return [cost + self.downtime_days * income for cost, income in months]


class EarningScenario(Scenario):
    """A scenario that states its income, or derives it from a site."""

    income_per_day: Seasonal | None = None
    """What one running turbine earns; a seasonal amount."""
    site: Site | None = None
    """Weather, a power curve and a price, from which the income follows; or a file of these."""

    @model_validator(mode="after")
    def _has_one_income(self) -> Self:
        if self.site and self.income_per_day is not None:
            hint = "Remove one. `income_per_day: null` removes an inherited key."
            raise ConflictError(["income_per_day"], "is given, but follows from `site`", hint)
        for key in ("power_curve", "price_per_mwh"):
            if self.site and getattr(self.site, key) is None:
                raise ConflictError(["site"], f"has no `{key}`, so it gives no income")
        if not self.site and self.income_per_day is None and self.needs_income():
            hint = "Give what a running turbine earns in a day, or a `site` to derive that from."
            raise ConflictError(["income_per_day"], "is missing", hint)
        return self

    def needs_income(self) -> bool:
        return True

    def monthly_income(self) -> tuple[float, ...]:
        """What one running turbine earns per day, in each month from January."""
        if self.site:
            return self.site.survey.income_per_day()
        return by_month(self.income_per_day or 0.0)

    def warnings(self) -> list[str]:
        """A price in euros beside costs in thousands of euros is an easy mistake."""
        in_thousands = re.fullmatch("k ?([A-Z]{3}|[€£$])", self.currency)
        if not (self.site and in_thousands) or (price := max(self.site.survey.monthly_prices)) <= 2:
            return []
        meant = "`price_factor: 0.001`" if self.site.price_files else f"{price / 1000:g}"
        return [
            f"the costs are in {self.currency}, so `price_per_mwh` is too, and {price:g} is "
            f"a thousand times too much; {meant} is probably meant."
        ]
