"""The keys of a farm scenario."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from wtmaint.engine.fleetstate import StateForm
from wtmaint.engine.scenario import Objective, Scenario
from wtmaint.engine.training import Aid, Algorithm, Training
from wtmaint.inputs import limits
from wtmaint.inputs.errors import quoted, suggest
from wtmaint.inputs.fields import Count, Episodes, Label, require_distinct_names
from wtmaint.inputs.phrases import counted
from wtmaint.inputs.schema import ConflictError
from wtmaint.models.farm.sections import (
    Component,
    SharedAsset,
    Shift,
    Technicians,
    Vessel,
    Work,
)
from wtmaint.output.wording import short_name
from wtmaint.sites.section import Site

_LEARNED_CHARTERS = 5


class FarmTraining(Training):
    commitments: Annotated[bool, Aid()] = True
    """Aid: charge a charter when it is ordered, and leave out the costs that no action changes."""


class FarmScenario(Scenario):
    """A farm and its logistics, a day at a time."""

    model: Literal["farm"]
    """Which model the scenario is for."""
    episodes: Episodes = 200
    """How many futures each policy is scored on."""
    turbines: Annotated[Count, Field(le=limits.TURBINES)]
    """How many there are; all start new."""
    years: Annotated[float, Field(ge=0.01, le=limits.YEARS)]
    """The horizon, in years of 365 days from a 1 January, rounded to whole days."""
    site: Site
    """Wind and waves, a power curve and a price; or a file of these."""
    weather_years: Literal["resample", "replay"] = "resample"
    """`resample`: each episode draws whole years of weather. `replay`: in order, repeating."""
    distance_km: Annotated[float, Field(ge=0, le=10_000)]
    """From the port."""
    shift: Shift = Shift()
    """The working day."""
    technicians: Technicians
    """How many, and at what cost."""
    vessels: Annotated[dict[Label, Vessel], Field(min_length=1, max_length=20)]
    """By their names."""
    components: Annotated[tuple[Component, ...], Field(max_length=limits.COMPONENTS)]
    """What fails in a turbine; a list, or the path of a table."""
    service: Work | None = None
    """What every turbine is due each year; its parts are charged by the hour."""
    shared_assets: Annotated[tuple[SharedAsset, ...], Field(max_length=limits.COMPONENTS)] = ()
    """Cables and substations."""
    second_jobs: bool = False
    """Whether a boat's team that finishes takes another repair."""
    part_shifts: bool = False
    """Whether boats sail in the longest calm spell of a shift that is not calm throughout."""
    unbroken_window: bool = False
    """Whether a vessel that works around the clock needs one window for the whole job."""
    discount_rate: Annotated[float, Field(ge=0, le=1)] = 0.0
    """A year. Costs are then present values, divided by `years`; a single job's is not."""
    training: FarmTraining = FarmTraining()
    """Learning settings."""

    @model_validator(mode="before")
    @classmethod
    def _spell_vessels_as_listed(cls, values: Any) -> Any:
        """A job may name its vessel in another letter case, as `CTV` for `ctv`."""
        if not (isinstance(values, dict) and isinstance(vessels := values.get("vessels"), dict)):
            return values

        def respelt(job: Any) -> Any:
            if isinstance(job, tuple):
                return tuple(map(respelt, job))
            if not (isinstance(job, dict) and isinstance(job.get("vessel"), str)):
                return job
            names = [name for name in vessels if name.casefold() == job["vessel"].casefold()]
            return job | {"vessel": names[0]} if len(names) == 1 else job

        jobs = values.keys() & {"components", "shared_assets", "service"}
        return values | {key: respelt(values[key]) for key in jobs}

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        for key in ("power_curve", "price_per_mwh"):
            if getattr(self.site, key) is None:
                raise ConflictError(["site"], f"has no `{key}`, so it gives no income")
        for key in ("components", "shared_assets"):
            require_distinct_names([part.name for part in getattr(self, key)], key)
        for position, asset in enumerate(self.shared_assets):
            if (last := max(asset.turbines or [1])) > self.turbines:
                problem = f"names turbine {last:,}, and there are {self.turbines:,}"
                raise ConflictError(["shared_assets", position, "turbines"], problem)
        for keys, job in self.jobs():
            self._require_possible(keys, job)
        if self.service and not self.vessels[self.service.vessel].is_boat:
            hint = "Name a vessel with `seats` and no `charter`."
            raise ConflictError(["service", "vessel"], "is no crew boat", hint)
        return self

    def jobs(self) -> Iterator[tuple[list[str | int], Work]]:
        """Each kind of job that can arise, with the keys that lead to it."""
        for key in ("components", "shared_assets"):
            for position, part in enumerate(getattr(self, key)):
                if part.rate_per_year != 0 or part.vessel not in self.vessels:
                    yield [key, position], part
        if self.service:
            yield ["service"], self.service

    def transit_hours(self, vessel: Vessel) -> float:
        return self.distance_km / vessel.speed_kmh if vessel.is_boat and vessel.speed_kmh else 0.0

    def _require_possible(self, keys: list[str | int], job: Work) -> None:
        if job.vessel not in self.vessels:
            problem = f"is {quoted(job.vessel)}, which is none of `vessels`"
            raise ConflictError([*keys, "vessel"], problem, suggest(job.vessel, self.vessels))
        if reason := self._obstacle(job):
            raise ConflictError(keys, f"could never be done: {reason}")

    def _obstacle(self, job: Work) -> str | None:
        """Why the job could never be done, if it could not."""
        name = quoted(job.vessel)
        vessel = self.vessels[job.vessel]
        away = 2 * (self.transit_hours(vessel) + vessel.transfer_hours)
        reason = None
        team = f"it needs {job.technicians:,} technicians"
        if job.technicians > self.technicians.count:
            reason = f"{team}, and there are {self.technicians.count:,}"
        elif vessel.count == 0:
            reason = f"there is no {name}"
        elif vessel.seats is not None and job.technicians > vessel.seats:
            reason = f"{team}, and {name} seats {vessel.seats:,}"
        elif vessel.is_boat and away >= self.shift.end - self.shift.start:
            reason = f"{name} needs {away:.1f} hours there and back, which is the whole shift"
        elif self.is_lift(vessel) and vessel.charter and job.hours > 24 * vessel.charter.days:
            reason = f"it needs an unbroken window that is longer than a charter of {name}"
        return reason

    def is_lift(self, vessel: Vessel) -> bool:
        """Whether the vessel needs one weather window for a whole job."""
        return self.unbroken_window and vessel.around_the_clock

    @property
    def objective(self) -> Objective:
        return Objective("cost", self.discounted(f"{self.currency}/year"))

    def discounted(self, unit: str) -> str:
        """The unit of a simulated amount, which says if it is a present value."""
        return f"{unit} in present value" if self.discount_rate else unit

    @property
    def days(self) -> int:
        return round(365 * self.years)

    @property
    def chartered(self) -> list[str]:
        return [name for name, vessel in self.vessels.items() if vessel.charter]

    @property
    def renews(self) -> bool:
        return any(part.renewal for part in self.components)

    def shapes(self) -> dict[str, int]:
        return {"chartered vessels": len(self.chartered), "renewal of parts": int(self.renews)}

    def state_form(self) -> StateForm:
        parts = (*self.components, *self.shared_assets)
        return StateForm(
            turbines=self.turbines,
            components={part.name: 1 for part in self.components},
            columns=("last_renewed", "failed", "last_serviced"),
            needed=("last_renewed",),
            microseconds=0.1 * self.days,
            ageless=frozenset(part.name for part in parts if not part.life),
            shared=tuple(asset.name for asset in self.shared_assets),
            irreparable={part.name: why for part in parts if (why := self._obstacle(part))},
        )

    def memory_bytes(self) -> float:
        return 6e8 + 500.0 * self.turbines * (len(self.components) + 4)

    def describe(self) -> str:
        people = counted(self.technicians.count, "technician")
        return f"{counted(self.turbines, 'turbine')} and {people} over {self.years:g} years"

    def legend(self) -> list[str]:
        legend = [
            "Counts and amounts are for a year, and downtime is in hours a turbine and year; "
            "availability, service done and use are in percent."
        ]
        if self.discount_rate:
            legend.append(
                f"Each amount is a present value at {100 * self.discount_rate:g}% a year, divided "
                "by the years. It is less than what a year's bills come to."
            )
        return legend

    def unlearnable(self, algo: Algorithm) -> str | None:
        if len(self.chartered) > _LEARNED_CHARTERS:
            return f"a learner orders {_LEARNED_CHARTERS} kinds of vessel at most; use `seasonal`"
        return None

    def cautions(self, row: Mapping[Any, Any]) -> list[str]:
        if not (undone := 100 - row["service_done"]) > 10:
            return []
        return [
            f"{short_name(row['policy'])} leaves {undone:.0f}% of the service undone. That is "
            "charged at the end, but in this model it causes no failures."
        ]

    def warnings(self) -> list[str]:
        needs_waves = any(vessel.wave_m is not None for vessel in self.vessels.values())
        found = self.site.survey.replay_warnings(needs_waves)
        return found + [f"`{key}` has no effect, because {why}." for key, why in self._idle_keys()]

    def _idle_keys(self) -> Iterator[tuple[str, str]]:
        """The keys that are given but change nothing, each with the reason."""
        for name, vessel in self.vessels.items():
            for key in ("speed_kmh", "transfer_hours"):
                if getattr(vessel, key) and not vessel.is_boat:
                    why = "only a vessel with `seats` and no `charter` sails from the port"
                    yield f"vessels.{name}.{key}", why
        for position, part in enumerate(self.components):
            if part.preventive and not part.renewal:
                why = "a part with a `life.shape` of 1 or less is never renewed"
                yield f"components.{position}.preventive", why
        if self.unbroken_window and not any(map(self.is_lift, self.vessels.values())):
            yield "unbroken_window", "no vessel works `around_the_clock`"

    def training_defaults(self, algo: Algorithm) -> dict[str, Any]:
        shared = {
            "steps": 1_000_000,
            "imitate": "seasonal",
            "imitation_steps": 500_000,
            "imitation_slips": 0.0005,
            "imitation_balance": 0.3,
            "imitation_epochs": 20,
            "layers": (64, 64),
            "discount": 0.997,
            "learning_rate": 3e-4,
            "validations": 4,
            "validation_episodes": min(max(60_000_000 // (self.turbines * self.days), 8), 400),
        }
        if algo == "dqn":
            return shared | {
                "double": True,
                "rollout_steps": 4,
                "batch_size": 512,
                "return_steps": 10,
            }
        return shared | {"environments": 128, "rollout_steps": 256, "critic_rollouts": 6}
