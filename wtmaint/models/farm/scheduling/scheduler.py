"""The farm model, as `schedule` sees it."""

from wtmaint.engine.scenario import Scenario
from wtmaint.engine.scheduling import Case, OrderForm, Progress, Schedule, Scheduler
from wtmaint.inputs.errors import Fault, Place, quoted
from wtmaint.inputs.phrases import joined
from wtmaint.models.farm.checks.state import season_faults
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.scheduling import hedging, reporting
from wtmaint.models.farm.scheduling.coming import Coming
from wtmaint.models.farm.scheduling.notes import notes_on, on_the_first_day
from wtmaint.models.farm.scheduling.orders import Catalogue
from wtmaint.models.farm.scheduling.plans import oldest_first
from wtmaint.models.farm.scheduling.problem import Problem
from wtmaint.models.farm.scheduling.search import STAGES, optimise


class FarmScheduler(Scheduler):
    def __init__(self, scenario: Scenario) -> None:
        assert isinstance(scenario, FarmKeys)
        self.catalogue = Catalogue(scenario)

    def order_form(self) -> OrderForm:
        return self.catalogue.order_form()

    def faults(self, case: Case) -> list[Fault]:
        farm = self.catalogue.farm
        faults = [
            fault
            for booking in case.bookings
            for fault in season_faults(farm, booking, case.forecast.today)
        ]
        if case.forecast.has_waves:
            return faults
        is_there = Coming(self.catalogue, case).is_there
        limited = {
            name: None
            for order in case.orders
            for phase in self.catalogue.task_of(order).work.steps
            for number, (name, vessel) in enumerate(farm.vessels.items())
            if name in phase.vessels and is_there[:, number].any()
            if farm.limits_of(phase, vessel).wave_m is not None
        }
        if limited:
            names = joined(list(map(quoted, limited)))
            problem = f"the forecast has no waves, which limit the work of {names}"
            hint = (
                "Add a file that has them with a second --forecast, or name their column with "
                "--set forecast.columns.wave=NAME."
            )
            faults.append(Fault(problem, Place(case.forecast.source), hint))
        return faults

    def plan(self, case: Case, progress: Progress) -> Schedule:
        with progress("listing the possible visits", None):
            problem = Problem.of(Coming(self.catalogue, case))
            baseline = oldest_first(problem)
        with progress("planning", STAGES) as advance:
            plan, bound = optimise(baseline, advance)
        notes = []
        if case.forecast.members > 1 and case.orders:
            members = hedging.members_weighed(problem)
            with progress("weighing the members", len(members)) as advance:
                hedged = hedging.hedged(problem, members, advance)
            is_taken = hedged.cost <= baseline.cost
            notes.append(on_the_first_day(plan, hedged if is_taken else None, len(members)))
            plan = hedged if is_taken else plan
        tables = reporting.tables(baseline, plan, bound)
        return Schedule(tables, notes + notes_on(problem))
