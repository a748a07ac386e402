"""When to inspect and repair blade leading edges (Contreras and Kolios, Renewable Energy, 2024)."""

from wtmaint.engine.model import Model
from wtmaint.engine.rules import Parameter, Rule
from wtmaint.inputs.phrases import counted
from wtmaint.models.erosion.scenario import ErosionScenario

MODEL = Model(
    package=__name__,
    question="When should eroding blades be inspected and repaired?",
    example="erosion/mild",
    schema=ErosionScenario,
    rules=(
        Rule(
            "threshold",
            "try to repair when the estimated damage reaches a level",
            (
                Parameter("damage", "that level; tuned", float, most=1),
                Parameter("stop", "final months without an attempt; tuned with damage, or 0"),
            ),
            decision=lambda _, given: (
                f"repairing at an estimated damage of {100 * given['damage']:.3g}%"
            ),
        ),
        Rule(
            "never",
            "only what is forced",
            role="baseline",
            decision="doing only the work that is forced",
        ),
        Rule(
            "calendar",
            "try to repair from a fixed time after the last repair",
            (Parameter("interval", "that time, in months; tuned", least=1),),
            decision=lambda _, given: (
                f"repairing {counted(given['interval'], 'month')} after the last repair"
            ),
        ),
        Rule(
            "belief",
            "act on a posterior of the coating and the damage, and on the months ahead",
            (
                Parameter("margin", "standard deviations of caution; tuned", float, -10, 10),
                Parameter("doubt", "the damage's deviation from which to inspect; tuned", float),
            ),
            decision="timing the work by the likely damage and the months ahead",
        ),
    ),
)
