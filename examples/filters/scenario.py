"""The keys. `validate` imports this, so it imports neither Numba nor torch."""

from typing import Annotated, Literal

from pydantic import Field

from wtmaint.authoring import Amount, Count, Lifetime, Objective, Scenario, StateForm


class FiltersScenario(Scenario):
    model: Literal["filters"]
    """Which model the scenario is for."""
    months: Annotated[Count, Field(le=1200)]
    """The horizon."""
    life: Lifetime
    """A filter's time until it clogs."""
    change_cost: Amount
    """Of a planned change."""
    clog_cost: Amount
    """Of a change after it has clogged."""

    @property
    def objective(self) -> Objective:
        return Objective("cost", self.currency)

    def shapes(self) -> dict[str, int]:
        return {}

    def memory_bytes(self) -> float:
        return 1e8

    def describe(self) -> str:
        return f"one filter over {self.months} months"

    def unsolvable(self) -> None:
        return None

    def solved_by_default(self) -> list[str]:
        return ["optimal", "calendar", "never"]

    def state_form(self) -> StateForm:
        return StateForm(
            turbines=1,
            components={"filter": 1},
            columns=("last_renewed", "failed"),
            needed=("last_renewed",),
            microseconds=0.05 * self.months,
        )
