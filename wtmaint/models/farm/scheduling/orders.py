"""From work orders to the jobs of each turbine."""

import math
from collections import defaultdict
from datetime import date, datetime, time, timedelta

from wtmaint.engine.scheduling import Order, OrderForm
from wtmaint.models.farm.components import Failure
from wtmaint.models.farm.fleet import vessel_records
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.plant import Grid
from wtmaint.models.farm.progress import hours_of, progress_of
from wtmaint.models.farm.records import CHECK, RENEWAL, REPAIR, SERVICE
from wtmaint.models.farm.scheduling.workloads import Job, Step, Turbine, minutes
from wtmaint.models.farm.tasks import Task, WorkTables, has_task, list_tasks, severities


class Catalogue:
    """A scenario's assets, vessels and work, in the simulator's own records."""

    def __init__(self, farm: FarmKeys) -> None:
        self.farm = farm
        self.assets = farm.assets()
        self.vessels = vessel_records(farm)
        self.work = WorkTables(farm, self.vessels)
        self.tasks = list_tasks(farm)
        self.numbers: dict[str, int] = {}
        """Each task's number, by the name that an order gives it."""
        for number, (task, severity) in enumerate(
            zip(self.tasks, severities(self.tasks), strict=True)
        ):
            name = task.name
            if severity:
                name += f" severity {severity}"
            elif task.kind in (RENEWAL, CHECK) or name in self.numbers:
                name += f" {task.action}"
            self.numbers[name] = number

    def order_form(self) -> OrderForm:
        jobs = {
            asset.name: [
                name
                for name, k in self.numbers.items()
                if has_task(asset, self.tasks[k], self.farm)
            ]
            for asset in self.assets
        }
        is_numbered = not self.farm.layout or isinstance(self.farm.layout, Grid)
        names = tuple(asset.name for asset in self.assets[: self.farm.turbines])
        return OrderForm(jobs, names if is_numbered else ())

    def task_of(self, order: Order) -> Task:
        return self.tasks[self.numbers[order.job]]

    def priority_of(self, order: Order) -> float:
        return self.task_of(order).work.priority if order.priority is None else order.priority

    def parts_arrive(self, order: Order, today: date) -> datetime | None:
        """By default, a part that is never stocked comes its lead time after the order."""
        task = self.task_of(order)
        part = task.source
        is_begun = order.hours_left is not None and order.hours_left < hours_of(task.work)
        if (
            order.parts_arrive
            or is_begun
            or not (task.kind == REPAIR and isinstance(part, Failure))
        ):
            return order.parts_arrive
        stock = self.work.tasks[self.work.tasks["stock"][self.numbers[order.job]]]
        if stock["spares"] or not stock["lead_hours"]:
            return None
        ordered = order.raised or datetime.combine(today, time())
        return ordered + timedelta(hours=float(stock["lead_hours"]))

    def turbines(self, orders: tuple[Order, ...], today: date, late_cost: float) -> list[Turbine]:
        """Each step up among the orders' priorities costs `late_cost` for each day of waiting."""
        priorities = sorted(set(map(self.priority_of, orders)))
        numbers = {asset.name: number for number, asset in enumerate(self.assets)}
        by_asset = defaultdict(list)
        for order in sorted(orders, key=self._place_in_queue):
            by_asset[numbers[order.asset]].append(order)
        turbines = []
        for asset, own in sorted(by_asset.items()):
            ranks = [priorities.index(self.priority_of(order)) for order in own]
            pairs = zip(own, ranks, strict=True)
            jobs = tuple(self._job(order, today, rank * late_cost) for order, rank in pairs)
            turbines.append(Turbine(asset, tuple(own), jobs))
        return turbines

    def _place_in_queue(self, order: Order) -> tuple[float, float, date, bool, datetime]:
        row = self.work.tasks[self.numbers[order.job]]
        return (
            -self.priority_of(order),
            -row["derate"],
            order.due or date.max,
            row["kind"] == SERVICE,
            order.raised or datetime.max,
        )

    def _job(self, order: Order, today: date, waiting_cost: float) -> Job:
        number = self.numbers[order.job]
        row = self.work.tasks[number]
        work = self.tasks[number].work
        hours_left = order.hours_left or hours_of(work)
        _, position, done = progress_of(work, min(hours_left, hours_of(work)))
        done -= max(hours_left - hours_of(work), 0.0)  # Its first phase takes longer than usual.
        steps: list[Step] = []
        left = 0
        for k in reversed(range(position, len(work.steps))):
            phase = int(row["first_phase"]) + k
            hours = self.work.phases["hours"][phase] - (done if k == position else 0.0)
            length = max(minutes(hours), 1)
            name = work.steps[k].name or (f"phase {k + 1}" if len(work.steps) > 1 else "")
            team = math.ceil(self.work.phases["team"][phase])
            steps.insert(0, Step(phase, name, left + length, left, team))
            left += length

        def minute(moment: datetime) -> int:
            return math.ceil((moment - datetime.combine(today, time())) / timedelta(minutes=1))

        arrives = self.parts_arrive(order, today)
        vessel = self.vessels[row["vessel"]]
        return Job(
            task=number,
            steps=tuple(steps),
            left=left,
            is_begun=position > 0 or done > 0,
            derate=float(row["derate"]),
            stops_for_work=bool(row["stops_for_work"]),
            throughout=bool(row["throughout"]),
            months=int(row["months"]),
            ready=max(minute(arrives), 0) if arrives else 0,
            due=minute(datetime.combine(order.due, time.max)) if order.due else math.inf,
            waiting_cost=waiting_cost,
            fuel=float(2 * vessel["transit"] * vessel["cost_per_hour"]),
        )
