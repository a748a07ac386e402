"""Why work is planned when it is, and why an order is left over, in plain words."""

from datetime import date

import numpy as np

from wtmaint.inputs.phrases import counted, joined
from wtmaint.models.farm.fleet import vessel_names
from wtmaint.models.farm.scheduling.plans import Plan
from wtmaint.models.farm.scheduling.stretches import Stretch
from wtmaint.models.farm.scheduling.workloads import DAY, HOUR, Job, Step
from wtmaint.numerics.arrays import Ints
from wtmaint.output.wording import rounded

_LOW_WIND = 0.75
"""A stop is cheap if it loses less than this share of what it would in the season's mean wind."""


class Reasons:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.problem = plan.problem
        self.visits = plan.problem.visits
        self.coming = self.visits.coming
        self.farm = self.coming.catalogue.farm

    def for_work(self, turbine: int, stretch: Stretch, left: Ints, follows: bool) -> str:
        """`left` is the work that the turbine's jobs have left before the stretch."""
        job = self.problem.turbines[turbine].jobs[stretch.job]
        due = self.problem.turbines[turbine].orders[stretch.job].due
        day = stretch.start // DAY
        said = ["the team is there already"] if follows else []
        said.append(self._of_output(turbine, stretch, left))
        if due and (late := (self.coming.dates[day] - due).days) > 0:
            said.append(f"it is {counted(late, 'day')} past due")
        elif due and job.due <= DAY * (self.coming.days + self.coming.rates.left_over_days):
            said.append(f"it is due on {_in_words(due)}")
        if job.waiting_cost > 0:
            said.append("it has priority")
        if job.ready > 0 and left[stretch.job] == job.left:
            said.append(f"its parts arrive on {_in_words(self.coming.dates[job.ready // DAY])}")
        return "; ".join(said)

    def for_leaving(self, turbine: int, number: int, left: Ints) -> str:
        """`left` is the work that the turbine's jobs have left at the end."""
        graph = self.problem.graphs[turbine]
        job = graph.workload.jobs[number]
        step = next(step for step in job.steps if step.is_in_hand(left[number]))
        if obstacle := self._obstacle(turbine, number, step):
            return obstacle
        if graph.left[graph.first_node[-2] :, number].min() >= left[number]:
            if left[number] == step.since:
                return f"the forecast has no weather window for {self._called(step)}"
            return "it has every weather window, and needs more hours than these hold"
        alone, _ = graph.best_path(np.zeros(len(graph.bookings)))
        if graph.left[graph.head[alone[-1]], number] < left[number]:
            fuel = self.plan.occupancy.further_fuel(turbine)[graph.booking[alone]]
            if np.isinf(fuel).any():
                return "the hours that suit it go to work that saves more"
            if fuel.any():
                return "it would save less than the trip costs"
        if job.throughout and not job.is_begun and left[number] == job.left:
            return "it could not be finished, and the turbine would stand meanwhile"
        if (left[:number] < graph.left[0, :number]).any() and left[:number].any():
            return "the turbine's other work goes first"
        return (
            "the stop would lose more in these days' wind than later; a `due` date overrules that"
        )

    def _of_output(self, turbine: int, stretch: Stretch, left: Ints) -> str:
        workload = self.problem.graphs[turbine].workload
        job = workload.jobs[stretch.job]
        taken = workload.taken(left[None])[0]
        asset = self.coming.catalogue.assets[self.problem.turbines[turbine].asset]
        daily = self._money(workload.income[-1] / self.coming.days * taken[stretch.job])
        if taken[stretch.job] == 1 and asset.kind == "turbine":
            return f"the turbine stands, and loses {daily} a day"
        if taken[stretch.job] == 1:
            behind = sum(self.coming.turbines_of(self.problem.turbines[turbine].asset))
            return f"it stops {counted(behind, 'turbine')}, which lose {daily} a day"
        if taken.max() == 1:
            return "the turbine stands anyway, so the work loses nothing"
        if taken[stretch.job] > 0:
            return f"the fault takes {taken[stretch.job]:.0%} of the output, or {daily} a day"
        if not job.stops_for_work:
            return "the turbine runs on during the work"
        lost = workload.income[stretch.end] - workload.income[stretch.start]
        wind = self.coming.wind[stretch.start // HOUR : -(-stretch.end // HOUR)].mean()
        if lost < _LOW_WIND * workload.mean_income * (stretch.end - stretch.start):
            return f"the wind is low, at {wind:.0f} m/s, so the stop loses only {self._money(lost)}"
        return f"the stop loses {self._money(lost)} at {wind:.0f} m/s, and waiting would cost more"

    def _obstacle(self, turbine: int, number: int, step: Step) -> str | None:
        """What rules out a job's next phase, whatever the weather."""
        job = self.problem.turbines[turbine].jobs[number]
        order = self.problem.turbines[turbine].orders[number]
        catalogue = self.coming.catalogue
        options = self.visits.options(step)
        if not len(options):
            return f"{self._called(step)} needs tugs or the port, whose work is not planned"
        if job.ready >= DAY * self.coming.days:
            arrives = catalogue.parts_arrive(order, self.coming.dates[0])
            assert arrives
            return f"its parts arrive on {_in_words(arrives.date())}, after these days"
        if not self.coming.allows(job.months).any():
            return "these days lie outside its `months`"
        if not self.coming.is_there[:, options["vessel"]].any():
            return f"{self._called(step)} needs {self._absent(options['vessel'])}"
        if not any(self._has_room(job, step, vessel) for vessel in options["vessel"]):
            needs = counted(step.team, "technician")
            return f"{self._called(step)} needs {needs}, for whom there are too few people or seats"
        return None

    def _has_room(self, job: Job, step: Step, vessel: int) -> bool:
        days = np.flatnonzero(self.coming.is_there[:, vessel] & self.coming.allows(job.months))
        people = max(
            (self.visits.people(vessel, day, 0).capacity for day in days.tolist()), default=0
        )
        fits = step.team <= min(people, self.visits.vessels["seats"][vessel])
        return bool(fits or vessel == self.visits.home_base)

    def _absent(self, vessels: Ints) -> str:
        names = [vessel_names(self.farm)[number] for number in vessels]
        reasons = []
        for name in names:
            vessel = self.farm.vessels[name]
            if not vessel.count:
                reasons.append(f"`{name}`, of which there is none")
            elif self.farm.mother_or_self(vessel).charter or vessel.charter:
                reasons.append(f"`{name}`, which is not on charter in these days (see --booked)")
            else:
                reasons.append(f"`{name}`, which is out of season")
        return joined(reasons).replace(" and `", ", or `")

    def _money(self, amount: float) -> str:
        return f"{rounded(round(amount), 2)} {self.farm.currency}"

    @staticmethod
    def _called(step: Step) -> str:
        return f"its phase `{step.name}`" if step.name else "it"


def _in_words(day: date) -> str:
    return f"{day.day} {day:%B}"
