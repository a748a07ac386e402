"""In which months to renew which components (Schouten, Erasmus University Rotterdam, 2019)."""

from wtmaint.engine.model import Model
from wtmaint.engine.rules import Parameter, Rule, Settings
from wtmaint.inputs.phrases import every
from wtmaint.models.replacement.scenario import (
    LONGEST_CYCLE_YEARS,
    MONTHS_PLANNED,
    NEGLIGIBLE_IN_THE_LP,
    ReplacementScenario,
)

BLOCK_METHODS = (
    "search",
    "mip",
    "genetic",
    "memetic",
    "sequential-frequent",
    "sequential-rare",
    "sequential-costly",
)
_LP_STATES = {1: 20_000, 2: 5_000}
"""The most states, by the number of units. They take about ten seconds, and more take minutes."""
_MIP_ARCS = 150_000

_SEASONS = Parameter("seasons", "false plans as if costs were constant", bool)
_CYCLE = Parameter(
    "cycle_years", "overrides the scenario's; for the long run", least=1, most=LONGEST_CYCLE_YEARS
)
_AGE = (_SEASONS, Parameter("method", "iteration, or the paper's lp", ("iteration", "lp")))


def _age_is_unfit(scenario: ReplacementScenario, settings: Settings) -> str | None:
    if reason := scenario.too_large_for_a_joint_rule():
        return f"{reason}; use `modified-block`, `block` or `own-age`"
    if settings.get("method") == "lp" and scenario.wears():
        if scenario.years:
            return "the LP is for the long run; leave out `method`, or `years`"
        if scenario.joint_states(NEGLIGIBLE_IN_THE_LP[scenario.units]) > _LP_STATES[scenario.units]:
            return "the LP would be too large; leave out `method`"
    return None


def _own_age_is_unfit(scenario: ReplacementScenario, settings: Settings) -> str | None:
    if scenario.is_capped:
        return "units that decide alone cannot keep to `max_jobs_per_month`; use `modified-block`"
    return None


def _cycle_is_unfit(scenario: ReplacementScenario, settings: Settings) -> str | None:
    if scenario.years and "cycle_years" in settings:
        return "a plan for a finite life does not repeat; leave out `cycle_years`, or `years`"
    return None


def _block_is_unfit(scenario: ReplacementScenario, settings: Settings) -> str | None:
    if reason := _cycle_is_unfit(scenario, settings):
        return reason
    months = max(scenario.cycles(settings.get("cycle_years")))
    groups = len(scenario.components) + scenario.units // scenario.cap
    if settings.get("method") == "mip" and groups * months**2 > _MIP_ARCS:
        return "the MIP would be too large; leave out `method`, or give a shorter `cycle_years`"
    return None


def _modified_block_is_unfit(scenario: ReplacementScenario, settings: Settings) -> str | None:
    if settings.get("shared") and scenario.is_capped:
        return "all units cannot share their months under `max_jobs_per_month`"
    if settings.get("method") == "mip" and (reason := scenario.too_large_for_a_joint_rule()):
        return f"the MIP has the states of `age`, and {reason}; leave out `method`"
    return _cycle_is_unfit(scenario, settings)


MODEL = Model(
    package=__name__,
    question="In which months should which components be renewed?",
    example="replacement/single",
    schema=ReplacementScenario,
    rules=(
        Rule(
            "calendar",
            "renew everything at a fixed interval",
            (
                Parameter("interval", "months between; tuned", least=1, most=MONTHS_PLANNED),
                Parameter("first", "month of the first, from 1; by default the best", least=1),
            ),
            decision=lambda _, given: f"renewing everything {every(given['interval'], 'month')}",
        ),
        Rule(
            "never",
            "replace on failure",
            role="baseline",
            decision="replacing only what fails",
        ),
        Rule(
            "block",
            "fixed months for each component",
            (_SEASONS, _CYCLE, Parameter("method", ", ".join(BLOCK_METHODS), BLOCK_METHODS)),
            unfit=_block_is_unfit,
            decision="renewing each component in fixed months",
        ),
        Rule(
            "modified-block",
            "fixed months, skipping young units",
            (
                _SEASONS,
                _CYCLE,
                Parameter("shared", "true gives all the same months", bool),
                Parameter("method", "search, or the paper's mip", ("search", "mip")),
            ),
            unfit=_modified_block_is_unfit,
            decision="renewing all but the young units in fixed months",
        ),
        Rule(
            "own-age",
            "each unit by its own age and the month",
            (_SEASONS,),
            unfit=_own_age_is_unfit,
            by_default=lambda scenario: scenario.units == 2,
            decision="renewing each unit by its own age and the month",
        ),
        Rule(
            "age",
            "the best of all policies, for one or two units",
            _AGE,
            role="optimum",
            unfit=_age_is_unfit,
            decision="renewing at the optimal age for each month",
        ),
        Rule(
            "optimal",
            "the same as age",
            _AGE,
            role="optimum",
            unfit=_age_is_unfit,
            by_default=lambda scenario: False,
            decision="renewing at the optimal age for each month",
        ),
    ),
)
