"""When to inspect a turbine whose wear is hidden (Røn, NTNU, 2023)."""

from wtmaint.engine.model import Model
from wtmaint.engine.rules import Parameter, Rule, Settings
from wtmaint.inputs.phrases import every
from wtmaint.models.inspection.scenario import InspectionScenario


def _has_no_optimum(scenario: InspectionScenario, settings: Settings) -> str | None:
    reason = scenario.unsolvable()
    if scenario.may_miss:
        reason = reason or "the optimum is known only where `inspection.detection` is 1"
    return reason and f"{reason}; use `risk` or `ppo`"


MODEL = Model(
    package=__name__,
    question="When should a turbine whose wear is hidden be inspected?",
    example="inspection/blade-inspected",
    schema=InspectionScenario,
    rules=(
        Rule(
            "calendar",
            "inspect at a fixed interval",
            (
                Parameter("interval", "weeks between inspections; tuned", least=1),
                Parameter("first", "week of the first, from 0; by default interval - 1"),
            ),
            decision=lambda _, given: f"inspecting {every(given['interval'], 'week')}",
        ),
        Rule(
            "never",
            "no inspections",
            role="baseline",
            decision="never inspecting",
        ),
        Rule(
            "risk",
            "inspect when waiting another week is expected to cost too much",
            (
                Parameter("threshold", "that cost, in currency; tuned", float),
                Parameter("stop", "final weeks without inspection; tuned with threshold, or 0"),
            ),
            decision="inspecting when the risk of waiting grows too costly",
        ),
        Rule(
            "optimal",
            "the best of all policies, for one component and inspections that never miss",
            role="optimum",
            unfit=_has_no_optimum,
            decision="inspecting at the optimal times",
        ),
    ),
)
