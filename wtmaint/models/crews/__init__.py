"""Where to send a few crews, given noisy prognoses (Pinciroli and others, Energies, 2021)."""

from wtmaint.engine.model import Model
from wtmaint.engine.rules import Parameter, Rule
from wtmaint.inputs.phrases import every
from wtmaint.models.crews.scenario import CrewsScenario

_THRESHOLD = Parameter("threshold", "days of remaining life; tuned", float, least=-1e6)

MODEL = Model(
    package=__name__,
    question="Where should the crews go today, given noisy prognoses?",
    example="crews/farm-50",
    schema=CrewsScenario,
    rules=(
        Rule(
            "predictive",
            "failed turbines first, then the lowest prognosis",
            (_THRESHOLD,),
            decision=lambda _, given: (
                f"serving a turbine when its prognosis is below {given['threshold']:g} days"
            ),
        ),
        Rule(
            "never",
            "corrective work only",
            role="baseline",
            decision="repairing only what fails",
        ),
        Rule(
            "calendar",
            "failed turbines first, then those served longest ago",
            (Parameter("interval", "days between two services; tuned", least=1),),
            decision=lambda _, given: f"serving each turbine {every(given['interval'], 'day')}",
        ),
        Rule(
            "filtered",
            "as predictive, on a running estimate of the remaining life",
            (
                _THRESHOLD,
                Parameter("margin", "standard errors taken off the estimate; tuned", float),
                Parameter("calm", "days added for full power against none; tuned", float),
            ),
            decision="serving turbines by a running estimate of their remaining life",
        ),
    ),
)
