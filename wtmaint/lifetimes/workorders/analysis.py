"""Give each failure mode of a log its count, its time, its job, and its lives.

After a renewal the age starts again from 0. After a repair it goes on, so that the failures form a
Poisson process whose rate is the Weibull hazard at the part's age. Both have two parameters and
share the constant rate, so their gains in log-likelihood over that compare them.
"""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from wtmaint.inputs.dates import DAY, in_words
from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.phrases import counted, joined
from wtmaint.lifetimes.checks import STRONG_EVIDENCE
from wtmaint.lifetimes.eventlog import EventLog
from wtmaint.lifetimes.histories import Event, Fleet, History, histories_of, spells_of
from wtmaint.lifetimes.logchecks import check_log
from wtmaint.lifetimes.modes import Mode, Records
from wtmaint.lifetimes.naming import effect_in, given_for, part_in, warn_of_unused
from wtmaint.lifetimes.outcomes import Meaning
from wtmaint.lifetimes.spells import YEAR, Spells
from wtmaint.lifetimes.verdict import ENOUGH_FAILURES, Effect
from wtmaint.lifetimes.workorders.changes import Reconciled, reconciled
from wtmaint.lifetimes.workorders.downtime import RunningClock
from wtmaint.lifetimes.workorders.jobs import JobColumns
from wtmaint.lifetimes.workorders.orders import mean_job, merged, rows_of
from wtmaint.lifetimes.workorders.registeredlog import RegisteredLog
from wtmaint.lifetimes.workorders.service import rounds_of, services_in
from wtmaint.lifetimes.workorders.today import today_of

log = logging.getLogger(__name__)

_SOME_EVIDENCE = 2.0


@dataclass(frozen=True)
class Readings:
    """One mode's spells, under each effect."""

    renewed: Spells
    repaired: Spells

    @property
    def evidence_of_repair(self) -> float:
        if self.repaired.failures < ENOUGH_FAILURES:
            return 0.0
        gains = [each.trend.gain if each.trend else 0.0 for each in (self.repaired, self.renewed)]
        return gains[0] - gains[1]


class Analysis:
    """Unless `tells_repairs`, every failure renews its part, and ages are by the calendar."""

    def __init__(
        self,
        events: EventLog,
        kinds: Mapping[str, str],
        effects: Mapping[str, Effect],
        tells_repairs: bool,
    ) -> None:
        if tells_repairs and not events.rows:
            hint = "Check --kind, --until, and the column that is taken for the component."
            raise InputError("no failure is left to fit", Place(events.sheet.source), hint)
        self.events = events
        self.kinds = kinds
        self.given = effects
        self.tells_repairs = tells_repairs
        self.jobs = JobColumns(events.sheet, events.coverage.date_order)
        if tells_repairs:  # Then no check takes a vessel's name for that of a part.
            events.sheet.roles |= self.jobs.columns
        rows = rows_of(events, self.jobs)
        self.rounds = rounds_of(events, rows, kinds)
        rows = rows.iloc[events.rows]
        orders = merged(rows, ["mode", "turbine", rows["time"] // DAY])
        self.known = Reconciled(orders)
        if isinstance(events, RegisteredLog):
            self.known = reconciled(orders, events, effects)
        orders = self.known.orders
        self.assemblies = dict(zip(orders["mode"], orders["assembly"], strict=True))
        self.assemblies = self.known.assemblies | self.assemblies
        self.names = (
            sorted(self.assemblies, key=str.casefold) if tells_repairs else [*events.spells]
        )
        self.orders = self._with_renewals_of_assemblies(orders) if tells_repairs else orders
        # A log without --since shows the failures from its first record on.
        first = min([int(events.times.min()) - 1, *events.commissioned.values()])
        since = events.period.since
        self.watched = replace(events.period, since=first if since is None else since)
        self.notes = list(self.known.notes)

    def records(self, unit: str) -> Records:
        warn_of_unused("--effect", self.given, self.names)
        readings = self._readings()
        effects = {name: self._effect(name, readings[name]) for name in self.names}
        repairs = {name for name in self.names if effects[name][0] is Effect.REPAIR}
        renewed = {name: readings[name].renewed for name in self.names if name not in repairs}
        in_doubt = check_log(self.events, renewed)
        doubted = {self.assemblies.get(name) for name in in_doubt}
        in_doubt |= {
            n for n in self.names if n not in self.events.spells and self.assemblies[n] in doubted
        }
        self._warn_of_repairs(readings)
        failed = self.orders[self.orders["meaning"] == Meaning.FAILURE]
        jobs = {name: mean_job(own) for name, own in failed.groupby("mode")}
        modes = {}
        for name in self.names:
            repaired = readings[name].repaired
            spells = renewed.get(name, repaired)
            modes[name] = Mode(
                spells.lives(unit),
                round(repaired.failures),
                repaired.exposure() / YEAR,
                *effects[name],
                assembly=self.assemblies.get(name, name),
                job=jobs.get(name) or mean_job(failed.iloc[:0]),
                ages_today=spells.last_ages(unit) if name in repairs else (),
            )
        notes = self.events.report(self.kinds, self.tells_repairs) + self.jobs.notes() + self.notes
        if len(self.rounds):
            notes.append(
                f"service.csv has the mean of {counted(len(self.rounds), 'round')} of service"
            )
        today = today_of(self.events, self.orders, self.rounds, "finished" in self.jobs.columns)
        is_summed = self.jobs.counts_each_person and "technicians" not in self.jobs.columns
        return Records(modes, unit, notes, in_doubt, services_in(self.rounds), today, is_summed)

    def _with_renewals_of_assemblies(self, orders: pd.DataFrame) -> pd.DataFrame:
        """A new gearbox makes each of its modes new, as a preventive order of that mode would."""
        parts = {name: part_in(assembly) for name, assembly in self.assemblies.items()}
        whole = [name for name in self.names if parts[name] and part_in(name) == parts[name]]
        renewing = [name for name in whole if self._presumed(name) is Effect.RENEWAL]
        renewing += list(self.known.assemblies)
        is_planned = orders["mode"].isin(whole) & (orders["meaning"] != Meaning.FAILURE)
        renewals = orders[orders["mode"].isin(renewing) | is_planned]
        copies = []
        for name in self.names:
            others = [
                other for other in self.names if parts[other] == parts[name] and other != name
            ]
            if len(own := renewals[renewals["mode"].isin(others)]):
                copies.append(own.assign(mode=name, meaning=Meaning.PREVENTIVE.value))
        return pd.concat([orders, *copies]).sort_values("time", kind="stable", ignore_index=True)

    def _fleet(self, name: str) -> Fleet:
        return self.events.fleets.get(name) or next(iter(self.events.fleets.values()))

    def _readings(self) -> dict[str, Readings]:
        histories = self._histories()
        readings = {}
        for name in self.names:
            history = histories.get(name, {})
            if self.tells_repairs:
                dated = self.known.dated.get(name, ())
                renewed = spells_of(history, self._fleet(name), self.events.period, dated)
            else:
                renewed = self.events.spells[name]
            watched = renewed
            if self.watched != self.events.period or self.watched.watched_from is not None:
                watched = spells_of(history, self._fleet(name), self.watched, dated=None)
            readings[name] = Readings(renewed, watched.as_repaired())
        if self.events.period.since is None and not self.events.commissioned:
            start = in_words((self.watched.watched_from or self.watched.since or 0) + 1, False)
            self.notes.append(f"the rates count the failures from {start}")
        return self._in_running_time(readings) if readings else readings

    def _histories(self) -> Mapping[str, History]:
        if not self.tells_repairs:
            return self.events.histories
        orders = self.orders
        events = list(map(Event, orders["time"].astype(np.int64).tolist(), orders["meaning"]))
        return histories_of(events, list(orders["mode"]), list(orders["turbine"]), orders.index)

    def _in_running_time(self, readings: dict[str, Readings]) -> dict[str, Readings]:
        watched = max(each.repaired.exposure() for each in readings.values())
        clock = RunningClock.of(self.known.orders, self.rounds, self.watched.until, watched)
        if clock is None:
            if self.tells_repairs:
                self.notes.append(
                    "nothing shows that a turbine stood while an order was open, so rates and "
                    "ages are by the calendar"
                )
            return readings
        note = (
            f"the turbines stood for {clock.stood[-1] / watched:.1%} of the time, which the rates "
        )
        if self.tells_repairs:
            self.notes.append(f"{note}and ages leave out")
        else:
            flag = self.jobs.columns["finished"].flag("finished")
            self.notes.append(f"{note}leave out; with {flag} the ages do too")
        running = {}
        for name, each in readings.items():
            turbines = self._fleet(name).names
            renewed = clock.running(each.renewed, turbines) if self.tells_repairs else each.renewed
            running[name] = Readings(renewed, clock.running(each.repaired, turbines))
        return running

    def _presumed(self, name: str) -> Effect | None:
        return given_for(name, self.given) or self.known.effects.get(name) or effect_in(name)

    def _effect(self, name: str, readings: Readings) -> tuple[Effect, str | None]:
        """The effect, and what told it. Only strong evidence overrules a mode's name."""
        if not self.tells_repairs:
            return Effect.RENEWAL, None
        if effect := given_for(name, self.given):
            return effect, "flag"
        if effect := self.known.effects.get(name):
            return effect, "register"
        named = effect_in(name)
        evidence = readings.evidence_of_repair
        likelier = Effect.REPAIR if evidence > 0 else Effect.RENEWAL
        if likelier is not named and abs(evidence) > (STRONG_EVIDENCE if named else _SOME_EVIDENCE):
            return likelier, "likelihood"
        return (named, "name") if named else (Effect.RENEWAL, "assumption")

    def _warn_of_repairs(self, readings: Mapping[str, Readings]) -> None:
        if self.tells_repairs or self.watched != self.events.period:
            return
        ageing = [
            name
            for name, each in readings.items()
            if each.renewed.age_is_known.all() and each.evidence_of_repair > STRONG_EVIDENCE
        ]
        if ageing:
            log.warning(
                "%s: every failure is taken to renew its part, but those of %s go by the turbine's "
                "age, as after repairs. If they are repairs, give --effect '%s=repair'.",
                self.events.sheet.source,
                joined(ageing, 8),
                ageing[0],
            )
