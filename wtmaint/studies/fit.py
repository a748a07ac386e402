"""`fit`: each failure mode's life or rate, and its job, from ages, a register or work orders."""

import math
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.special import ndtr

from wtmaint.inputs.dates import DateOrder
from wtmaint.inputs.errors import InputError, Place, quoted, suggest
from wtmaint.lifetimes.coverage import Coverage
from wtmaint.lifetimes.farmtables import (
    components_table,
    layout_table,
    orders_table,
    service_table,
    state_table,
)
from wtmaint.lifetimes.givenjobs import GivenJobs
from wtmaint.lifetimes.lives import Lives, kaplan_meier
from wtmaint.lifetimes.modes import Job
from wtmaint.lifetimes.published import Published
from wtmaint.lifetimes.verdict import Effect, verdict_of
from wtmaint.lifetimes.weibull import SCORES
from wtmaint.numerics.arrays import Floats
from wtmaint.output import modes
from wtmaint.output.verdicts import WORDS, finding
from wtmaint.output.views import fits
from wtmaint.runs.request import RunLookup, values_of
from wtmaint.runs.study import Context, Outcome, Study

if TYPE_CHECKING:
    from wtmaint.output.figures import Chart

Pairs = Sequence[str] | Mapping[str, str | Sequence[str]]
ByMode = str | float | Sequence[str] | Mapping[str, str | float]
"""One value for all failure modes, or values by the words of their names."""


class FitStudy(Study):
    name = "fit"
    has_workbook = True

    def __init__(
        self,
        lookup: RunLookup,
        /,
        records: str | Path,
        unit: str | None = None,
        columns: Pairs | None = None,
        kinds: Pairs | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        log_starts: str | date | None = None,
        short_lives: bool = False,
        turbines: int | None = None,
        date_order: DateOrder | None = None,
        register: str | Path | None = None,
        effects: ByMode | None = None,
        published: str | Path | None = None,
        hours: ByMode | None = None,
        technicians: ByMode | None = None,
        parts: ByMode | None = None,
        vessel: ByMode | None = None,
    ) -> None:
        from wtmaint.lifetimes.records import read_records, subject_of  # It imports SciPy.

        for file in filter(None, (records, register, published)):
            lookup.require_present(file)
        self.subject = subject_of(Path(records))
        flags = map(_by_mode, (hours, technicians, parts, vessel))
        jobs = GivenJobs(dict(zip(Job._fields, flags, strict=True)))
        meanings = _pairs(kinds or (), "--kind", example="swap=preventive")
        read = read_records(
            Path(records),
            unit,
            _pairs(columns or (), "--column", example="time=Age"),
            {word: said[-1] for word, said in meanings.items()},
            Coverage(since, until, log_starts, turbines, date_order, short_lives),
            Path(register) if register else None,
            {words or "*": _effect(text) for words, text in _by_mode(effects).items()},
        )
        if published:
            read = Published.read(published).applied_to(read)
        self.records = jobs.applied_to(read)

    def run(self, context: Context) -> Outcome:
        from wtmaint.lifetimes.posterior import quantiles_of_fit
        from wtmaint.lifetimes.summary import rates_by_age, summarise

        records = self.records
        with context.progress("fitting", len(records.modes)) as advance:
            summary, laws = summarise(records, advance)
        summary["verdict"] = [WORDS[verdict_of(row)] for row in summary.to_dict("records")]
        lives = {name: m.lives for name, m in records.modes.items() if m.effect is Effect.RENEWAL}
        tables = {"summary": summary}
        if curves := [_survival(name, its_lives) for name, its_lives in lives.items()]:
            tables["survival"] = pd.concat(curves, ignore_index=True)
        if fitted := [name for name in lives if name in laws]:
            quantiles = [_quantile_table(n, *quantiles_of_fit(lives[n], laws[n])) for n in fitted]
            tables["likelihood"] = pd.concat(quantiles, ignore_index=True)
        if (by_age := rates_by_age(records, summary)) is not None:
            tables["ageing"] = by_age
        tables |= self._farm_tables(summary)

        notes = list(records.notes)
        said = finding(summary)
        if modes.tells_repairs(summary):
            notes += modes.notes_on_effects(summary)
            said = modes.finding(summary, by_age)
        if modes.tells_repairs(summary) or summary[list(Job._fields)].notna().any(axis=None):
            notes += modes.notes_on_tables(tables, records.today.time if records.today else None)
        return Outcome(tables, said, [f"{note}." for note in notes])

    @staticmethod
    def charts(model: str | None) -> Mapping[str, "Chart"]:
        from wtmaint.output.fitcharts import CHARTS

        return CHARTS

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        return modes.view(summary) if modes.tells_repairs(summary) else fits(summary)

    def _farm_tables(self, summary: pd.DataFrame) -> dict[str, pd.DataFrame]:
        """A table without rows is left out, except `orders`: it then says that nothing is open."""
        components = components_table(summary)
        tables = {"components": components, "service": service_table(self.records.services)}
        tables = {name: table for name, table in tables.items() if len(table)}
        today = self.records.today
        if not today or components.empty or today.turbines.empty:
            return tables
        is_renewed = summary["effect"] == Effect.RENEWAL
        registered = summary.loc[is_renewed & (summary["effect_from"] == "register"), "component"]
        is_aged = components["name"].isin(registered) | components["life_shape"].notna()
        tables["layout"] = layout_table(today)
        tables["state"] = state_table(today, [*components["name"]], [*components["name"][is_aged]])
        if today.orders is not None:
            tables["orders"] = orders_table(today.orders)
        return tables


def _quantile_table(component: str, shapes: Floats, scales: Floats) -> pd.DataFrame:
    levels = ndtr(SCORES)
    return pd.DataFrame(
        {
            "component": component,
            "shape_level": levels.repeat(len(levels)),
            "scale_level": np.tile(levels, len(levels)),
            "shape": shapes.repeat(len(levels)),
            "scale": scales.ravel(),
        }
    )


def _survival(component: str, lives: Lives) -> pd.DataFrame:
    """The Kaplan-Meier steps, from the youngest age that was watched to the oldest."""
    steps = pd.DataFrame(kaplan_meier(lives))
    if len(steps):
        all_running = dict.fromkeys(("survival", "survival_low", "survival_high"), 1.0)
        start = pd.DataFrame([{"age": lives.entry.min(), **all_running}])
        oldest = max(lives.lower.max(), steps["age"].max())
        end = steps.tail(1).assign(age=oldest, at_risk=math.nan)
        steps = pd.concat([start, steps, end])[steps.columns]
    return steps.assign(component=component)[["component", *steps.columns]]


def _pairs(given: Pairs, flag: str, example: str) -> dict[str, list[str]]:
    """The values of a flag's `KEY=VALUE` texts. A key may be any word of the records, or none."""
    if isinstance(given, Mapping):
        return {
            str(key): list(map(str, values_of(value)))
            for key, value in given.items()
            if value not in ([], ())
        }
    pairs: dict[str, list[str]] = {}
    for text in given:
        key, equals, value = text.partition("=")
        if not equals:
            place = Place(f"{flag} {quoted(text, 100).strip('`')}")
            raise InputError("expected KEY=VALUE", place, f"Write it as in {flag} {example}.")
        pairs.setdefault(key.strip(), []).append(value.strip())
    return pairs


def _by_mode(given: ByMode | None) -> dict[str, str]:
    """A flag's `WORDS=VALUE` texts by their words. A value alone stands under no words."""
    if isinstance(given, Mapping):
        return {str(words): str(value) for words, value in given.items()}
    texts = [] if given is None else values_of(given)
    split = (str(text).rpartition("=") for text in texts)
    return {words.strip(): value.strip() for words, _, value in split}


def _effect(text: str) -> Effect:
    effects = {effect.value: effect for effect in Effect}
    if text.lower() not in effects:
        hint = f"{suggest(text, effects)} Write it as in --effect minor=repair."
        raise InputError(f"unknown effect {quoted(text)}", Place("--effect"), hint)
    return effects[text.lower()]
