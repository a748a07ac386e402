"""The keys of a crews scenario."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from wtmaint.engine.fleetstate import StateForm
from wtmaint.engine.scenario import Objective, Scenario
from wtmaint.engine.training import Aid, Algorithm, Training
from wtmaint.inputs import limits
from wtmaint.inputs.fields import ESTIMATE, Amount, Count, Episodes, Positive, Share, Whole
from wtmaint.inputs.phrases import counted
from wtmaint.inputs.schema import ConflictError, Section
from wtmaint.lifetimes.weibull import Lifetime
from wtmaint.sites.section import Limits, Site

RANKED = 4
"""How many turbines the ranked observation shows."""
LONGEST_FORECAST = 28


class Prognosis(Section):
    """How well a turbine's remaining life is known."""

    error_days: Annotated[float, Field(ge=0, le=1e6), ESTIMATE] = 0.0
    """The standard deviation of one day's prognosis."""
    correlation: Share = 0.0
    """Between the errors of one day and the next."""


class Work(Section):
    """A job on one turbine."""

    cost: Amount
    """What it costs, beside the downtime."""
    mean_days: Annotated[float, Field(ge=0, le=3650), ESTIMATE] = 0.0
    """The mean of its exponential duration."""


class Power(Section):
    """A share of full power: `clip(mean + amplitude sin(2π day / period_days) + noise, 0, 1)`."""

    mean: Share = 0.5
    """Before clipping."""
    amplitude: Annotated[float, Field(ge=0, le=10)] = 0.0
    """Of the sine."""
    period_days: Positive = 365.0
    """Of the sine."""
    noise: Annotated[float, Field(ge=0, le=10)] = 0.0
    """Its standard deviation; drawn for each turbine and day."""


class Forecast(Section):
    """What is known of the power to come."""

    days: Annotated[Whole, Field(ge=0, le=LONGEST_FORECAST)] = 2
    """How many, after today."""
    error: Annotated[float, Field(ge=0, le=10)] = 0.0
    """Its standard deviation, as a share of full power."""


class CrewsTraining(Training):
    observation: Literal["ranked", "paper"] = "ranked"
    """`ranked`: the few most urgent turbines. `paper`: all of them, with one choice a crew."""
    shaping: Annotated[bool, Aid()] = True
    """Aid: charge a failure when it is expected, and a job for the life that it throws away."""


class CrewsScenario(Scenario):
    """A farm and its crews, a day at a time."""

    earning_keys = ("turbines", "site", "full_income_per_day", "power")

    model: Literal["crews"]
    """Which model the scenario is for."""
    episodes: Episodes = 1000
    """How many futures each policy is scored on."""
    turbines: Annotated[Count, Field(le=limits.TURBINES)]
    """How many there are; all start new."""
    crews: Annotated[Count, Field(le=limits.TURBINES)] = 1
    """Each starts one job a day at most."""
    days: Annotated[Count, Field(le=365 * limits.YEARS)]
    """The horizon, from a 1 January."""
    life: Lifetime
    """A turbine's time to failure."""
    prognosis: Prognosis = Prognosis()
    """How well the remaining life is known."""
    preventive: Work
    """A job on a running turbine."""
    corrective: Work
    """A job on a failed one."""
    crew_cost_per_day: Amount = 0.0
    """What each crew costs, busy or not."""
    full_income_per_day: Amount | None = None
    """What a turbine earns in a day at full power; a `site` with a price gives it."""
    power: Power | None = None
    """The power of each day; or give `site`."""
    forecast: Forecast = Forecast()
    """What is known of the power to come."""
    site: Site | None = None
    """Weather and a power curve, for a power that all turbines share; or a file of these."""
    access: Limits | None = None
    """With `site`: crews sail only if these hold from 7 to 19 h; by default the site's own."""
    training: CrewsTraining = CrewsTraining()
    """Learning settings."""

    @model_validator(mode="after")
    def _has_one_source_of_income(self) -> Self:
        priced = self.site is not None and self.site.price_per_mwh is not None
        for key, follows in (("power", self.site is not None), ("full_income_per_day", priced)):
            if follows and getattr(self, key) is not None:
                hint = f"Remove one. `{key}: null` removes an inherited key."
                raise ConflictError([key], "is given, but follows from `site`", hint)
            if not follows and getattr(self, key) is None:
                raise ConflictError([key], "is missing", "Give it, or a `site` to derive it from.")
        if self.site and self.site.power_curve is None:
            raise ConflictError(["site"], "has no `power_curve`, so it gives no power")
        if self.access and not self.site:
            raise ConflictError(["access"], "needs a `site`, whose weather it limits")
        return self

    @property
    def objective(self) -> Objective:
        return Objective("profit", self.currency)

    @property
    def limits(self) -> Limits:
        return self.access or (self.site and self.site.access) or Limits()

    @property
    def power_columns(self) -> list[str]:
        """The columns of a state file that hold the forecast for today and the days after it."""
        return ["power_today", *(f"power_day_{k + 1}" for k in range(self.forecast.days))]

    def shapes(self) -> dict[str, int]:
        return {"turbines": self.turbines, "crews": self.crews} | self._ranked_shapes()

    def learned_shapes(self, training: Training) -> dict[str, int]:
        assert isinstance(training, CrewsTraining)
        return self._ranked_shapes() if training.observation == "ranked" else self.shapes()

    def _ranked_shapes(self) -> dict[str, int]:
        """The sizes that even a network with the ranked observation depends on."""
        jobs = max(RANKED, min(self.crews, self.turbines))
        return {
            "forecast days": self.forecast.days,
            "jobs that can start in a day, or 4 if fewer": jobs,
        }

    def state_form(self) -> StateForm:
        return StateForm(
            turbines=self.turbines,
            components={"turbine": 1},
            columns=("last_renewed", "failed", "remaining_life_days", *self.power_columns),
            needed=(),
            microseconds=0.06 * self.days,
            is_whole=True,
        )

    def memory_bytes(self) -> float:
        return 5e8

    def network_inputs(self) -> int:
        shown = RANKED if self.training.observation == "ranked" else self.turbines
        return shown * (self.forecast.days + 5 + self.crews)

    def describe(self) -> str:
        farm = f"{counted(self.turbines, 'turbine')} and {counted(self.crews, 'crew')}"
        return f"{farm} over {counted(self.days, 'day')}"

    def legend(self) -> list[str]:
        span = counted(self.days, "day")
        return [f"Counts are totals over {span}; availability and crew use are in percent."]

    def unlearnable(self, algo: Algorithm) -> str | None:
        if algo == "dqn" and self.training.observation == "paper" and self.crews > 1:
            return "DQN makes one choice a step; use `ppo`, or `training.observation: ranked`"
        return None

    def warnings(self) -> list[str]:
        return self.site.survey.replay_warnings(self.limits.wave_m is not None) if self.site else []

    def training_defaults(self, algo: Algorithm) -> dict[str, Any]:
        shared = {
            "imitate": "filtered",
            "layers": (64, 64),
            "discount": 0.9,
            "learning_rate": 1e-3,
            "learning_rate_decay": 0.97,
            "validations": 5,
            "validation_episodes": min(max(25_000_000 // (self.turbines * self.days), 8), 2000),
        }
        if algo == "dqn":
            return shared | {
                "rollout_steps": 1,
                "gradient_steps": 1,
                "batch_size": 512,
                "double": True,
                "loss": "squared",
                "target_update_steps": 25_000,
            }
        return shared | {
            "steps": 1_500_000,
            "environments": 512,
            "critic_rollouts": 4,
            "gae_lambda": 0.8,
        }
