"""How many turbines to serve on one trip (Rog, Erasmus University Rotterdam, 2022)."""

from wtmaint.engine.model import Model
from wtmaint.engine.rules import Parameter, Rule, Settings
from wtmaint.inputs import limits
from wtmaint.inputs.phrases import every
from wtmaint.models.grouping.scenario import GroupingScenario


def _needs_a_small_farm(scenario: GroupingScenario, settings: Settings) -> str | None:
    reason = scenario.unsolvable()
    return reason and f"{reason}; use `priced` or `dqn`"


MODEL = Model(
    package=__name__,
    question="How many turbines should one trip renew?",
    example="grouping/farm-3",
    schema=GroupingScenario,
    rules=(
        Rule(
            "calendar",
            "renew all turbines at a fixed interval",
            (
                Parameter("interval", "months between; tuned", least=1, most=12 * limits.YEARS + 1),
                Parameter("first", "month of the first, where 7 is the first July; tuned", least=1),
            ),
            decision=lambda _, given: f"renewing all turbines {every(given['interval'], 'month')}",
        ),
        Rule(
            "never",
            "replace on failure",
            role="baseline",
            decision="replacing only what fails",
        ),
        Rule(
            "age",
            "those that have reached one turbine's critical age for the month",
            decision="renewing each turbine at the month's critical age",
        ),
        Rule(
            "modified-block",
            "one turbine's best modified block plan over three years, for all",
            decision="renewing all but the young turbines in fixed months",
        ),
        Rule(
            "priced",
            "go when the turbines' gains from renewal add up to enough",
            (
                Parameter("share", "of a set-up that a later job will bear; tuned", float, most=1),
                Parameter("trigger", "the gains needed, in set-ups; tuned", float),
            ),
            decision="making a trip once enough turbines gain from renewal",
        ),
        Rule(
            "optimal",
            "the best of all policies, for up to 3 turbines",
            role="optimum",
            unfit=_needs_a_small_farm,
            decision="grouping the renewals optimally",
        ),
    ),
)
