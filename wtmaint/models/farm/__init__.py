"""A whole wind farm, with its weather, vessels and technicians."""

from wtmaint.engine.model import Model
from wtmaint.engine.rules import Parameter, Rule
from wtmaint.models.farm import decisions
from wtmaint.models.farm.campaign import dials
from wtmaint.models.farm.scenario import FarmScenario

_BATCH = (
    Parameter("jobs", "order when so many wait; tuned", least=1),
    Parameter("max_wait_days", "or when one has waited so long; tuned"),
)

MODEL = Model(
    package=__name__,
    question="How many boats and technicians, and when to charter the jack-up?",
    example="farm/reference",
    schema=FarmScenario,
    schedules=True,
    replays=True,
    ordinary="on-failure",
    has_workbook=True,
    rules=(
        Rule(
            "thresholds",
            "order each charter at the thresholds that the scenario gives it",
            by_default=lambda scenario: scenario.has_thresholds,
            decision=decisions.thresholds,
        ),
        Rule(
            "on-failure",
            "order a charter as soon as a job waits for it",
            decision=decisions.on_failure,
        ),
        Rule(
            "batch",
            "order a charter when enough jobs wait, or one has waited long",
            _BATCH,
            decision=decisions.batch,
        ),
        Rule(
            "calendar",
            "order every charter at a fixed interval",
            (Parameter("interval", "months between; tuned", least=1, most=2400),),
            decision=decisions.calendar,
        ),
        Rule(
            "seasonal",
            "batch, for the calm months; service in light winds; renewal of old parts",
            (
                *_BATCH,
                Parameter("months", "how many count as calm; tuned", least=1, most=12),
                Parameter("wind_ms", "service only below this, unless it is late; tuned", float),
                Parameter("renew", "from this age, in % of a life's scale, or 0; tuned", most=1000),
            ),
            decision=decisions.seasonal,
        ),
        Rule(
            "on-alarm",
            "on-failure, with the inspections, and each defect that is found a job at once",
            by_default=lambda scenario: scenario.has_condition,
            decision="acting at once on every defect that is found",
        ),
        Rule(
            "campaign",
            "orders by season and wait, renewal ages, inspections and margins, tuned together. "
            "Each chartered vessel, component and inspection has parameters too, as in hlv.jobs",
            dials.OF_THE_FARM,
            by_default=lambda scenario: scenario.has_condition,
            further_parameters=dials.named_parameters,
            decision="planning the charters and upkeep as one campaign",
        ),
        Rule(
            "never",
            "no charter and no service; only the farm's own vessels repair",
            role="baseline",
            by_default=lambda scenario: False,
            decision="doing without charters and service",
        ),
    ),
)
