"""What a plan assumes, and what it leaves out, as far as that bears on the case."""

from collections.abc import Iterator

from wtmaint.inputs.phrases import counted, joined
from wtmaint.models.farm.records import REPAIR
from wtmaint.models.farm.scheduling.plans import Plan
from wtmaint.models.farm.scheduling.problem import Problem
from wtmaint.output.wording import listed, rounded


def notes_on(problem: Problem) -> list[str]:
    if not problem.turbines:
        return []
    assumed = [*_of_vessels(problem), *_of_orders(problem), *_of_times(problem)]
    return [_of_costs(problem), listed("What is assumed, or not planned:", assumed)]


def on_the_first_day(central: Plan, hedged: Plan | None, weighed: int) -> str:
    """`hedged` is None if that plan was passed over."""
    coming = central.problem.visits.coming
    members = coming.case.forecast.members
    which = f"all {members}" if weighed == members else f"{weighed} of the {members}"
    note = (
        f"The costs are for the median wind and waves of the {members} members, and their mean "
        "income. `chance` is the share of the members that allow a visit. "
    )
    if hedged is None:
        return note + (
            "The first day is planned for that median too, as the one that was best on average "
            "over the members would there cost more than oldest-first."
        )
    note += f"The first day is the best on average over {which} members"
    if (extra := hedged.cost - central.cost) >= 1:
        currency = coming.catalogue.farm.currency
        note += f", which adds {rounded(round(extra), 2)} {currency} if the median comes true"
    return f"{note}."


def _of_costs(problem: Problem) -> str:
    coming = problem.visits.coming
    late_cost, days = coming.rates
    note = (
        "The cost is lost revenue, the vessels' hours under way, lateness, and what is left over. "
        f"An order costs {rounded(late_cost)} {coming.catalogue.farm.currency} for each day past "
        "its due date (--late-cost)"
    )
    if any(job.waiting_cost for turbine in problem.turbines for job in turbine.jobs):
        note += (
            ", and as much for each day that it waits, for each step of priority above the lowest"
        )
    return (
        f"{note}. One that is left over is charged as if it waited {days:g} more days "
        "(--left-over-days) and were then done in mean wind, and for one late day beside."
    )


def _of_vessels(problem: Problem) -> Iterator[str]:
    coming = problem.visits.coming
    farm = coming.catalogue.farm
    steps = [step for turbine in problem.turbines for job in turbine.jobs for step in job.steps]
    wanted = {vessel for step in steps for vessel in problem.visits.options(step)["vessel"]}
    for number, (name, vessel) in enumerate(farm.vessels.items()):
        if number not in wanted or not vessel.count:
            continue
        is_there = coming.is_there[:, number]
        if vessel.charter and not is_there.any():
            yield (
                f"`{name}` is not on charter, and the plan orders no vessel. If it is booked, add "
                f"--booked '{name}=DATE'."
            )
        elif vessel.finishes_job and is_there.any() and not is_there[-1]:
            yield f"`{name}` leaves when its time is up, although it could stay to finish a job."
        row = coming.catalogue.vessels[number]
        if row["commutes"] and is_there.any() and not row["cost_per_hour"]:
            yield f"`{name}` has no `cost_per_hour`, so it sails for any gain, however small."
        if vessel.port_call and is_there.any():
            yield (
                f"`{name}` has just been in port, so its next call is in "
                f"{counted(vessel.port_call.every_days, 'day')}."
            )
    if not all(len(problem.visits.options(step)) for step in steps):
        yield "Tows, and all other work of tugs and of the port, are not planned."
    if farm.second_jobs:
        yield "A team stays on one turbine for its shift: `second_jobs` are not planned."


def _of_orders(problem: Problem) -> Iterator[str]:
    coming = problem.visits.coming
    catalogue = coming.catalogue
    unsaid = [order for order in coming.case.orders if not order.parts_arrive]
    awaited = [order for order in unsaid if catalogue.parts_arrive(order, coming.dates[0])]
    if awaited:
        names = joined([f"{order.turbine} {order.job}" for order in awaited], most=4)
        yield (
            f"The parts for {names} come `parts_lead_days` after the order was raised, as none are "
            "stocked. The column `parts_arrive` overrules that."
        )
    repairs = [order for order in unsaid if catalogue.task_of(order).kind == REPAIR]
    yield "Nothing else fails" + (
        ", and an order without `parts_arrive` has its parts." if repairs and not awaited else "."
    )
    impaired = {
        catalogue.assets[turbine.asset].name
        for turbine in problem.turbines
        if any(job.derate for job in turbine.jobs)
    }
    if any(
        impaired.intersection(catalogue.assets[each.asset].feeders) for each in problem.turbines
    ):
        yield (
            "Some orders lie behind a cable or a substation that has a fault too. Each is costed "
            "as if the other were sound, so their common losses count twice."
        )


def _of_times(problem: Problem) -> Iterator[str]:
    visits = problem.visits
    if problem.routes.beside and visits.usual_km:
        yield (
            f"Drops are timed for {visits.usual_km:.1f} km from one turbine to the next, and a "
            "boat skips a drop to go further. The bound is for plans with these times."
        )
    if visits.ticks.repairs > 1:
        yield (
            f"The work that a visit leaves undone is rounded up to {visits.ticks.repairs} minutes "
            f"for a repair and to {visits.ticks.other_work} for other jobs, as the case is large. "
            "The bound is for plans that are rounded so."
        )
