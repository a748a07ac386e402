"""When to change an oil filter: a small model that shows what every model needs."""

from wtmaint.authoring import Model, Parameter, Rule

from .scenario import FiltersScenario

MODEL = Model(
    package=__name__,
    question="When should an oil filter be changed?",
    example="filters/gearbox",
    schema=FiltersScenario,
    rules=(
        Rule(
            "calendar",
            "change it at a fixed age",
            (Parameter("interval", "months", least=1),),
            decision=lambda _, given: f"changing the filter at {given['interval']} months",
        ),
        Rule("never", "change it when it clogs", role="baseline", decision="waiting for a clog"),
        Rule("optimal", "the best of all policies", role="optimum"),
    ),
)
