"""`fit`: a Weibull law for each component, from a lifetime table or an event log."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wtmaint.inputs.errors import InputError, Place, listing, quoted, suggest
from wtmaint.inputs.phrases import joined
from wtmaint.runs.request import RunLookup
from wtmaint.runs.study import Context, Outcome, Study
from wtmaint.scenarios.loading import split_assignment

if TYPE_CHECKING:
    import pandas as pd

    from wtmaint.lifetimes.lives import Lives
    from wtmaint.output.figures import Chart


Pairs = Sequence[str] | Mapping[str, str]


class FitStudy(Study):
    name = "fit"

    def __init__(
        self,
        lookup: RunLookup,
        records: str | Path,
        unit: str | None = None,
        columns: Pairs = (),
        kinds: Pairs = (),
        **watch: Any,
    ) -> None:
        from wtmaint.inputs.dates import is_date
        from wtmaint.lifetimes.columns import MEANINGS, Sheet
        from wtmaint.lifetimes.eventlog import Watch, read_event_log
        from wtmaint.lifetimes.lifetable import read_life_table
        from wtmaint.lifetimes.lives import PER_YEAR

        if unit not in (None, *PER_YEAR):
            raise InputError(
                f"unknown unit {quoted(str(unit))}", hint=f"Choose from: {listing(PER_YEAR)}."
            )
        named, words = _pairs(columns, "--column"), _pairs(kinds, "--kind")
        words = {word: "preventive" if said == "survived" else said for word, said in words.items()}
        for said in set(words.values()) - MEANINGS.keys():
            raise InputError(
                f"unknown meaning {quoted(said)}", Place("--kind"), suggest(said, MEANINGS)
            )
        lookup.require_present(records)
        sheet = Sheet.read(Path(records), named)
        self.subject, roles = Path(records).name.partition(".")[0] or "records", sheet.columns

        first = sheet.table.cells[0, roles["time"]] if "time" in roles else ""
        if "date" not in roles and is_date(first):
            roles["date"] = roles.pop("time")
        # A table of ages may also give dates, and a log may give each job's hours.
        has_ages = "lower" in roles or ("time" in roles and ":" not in first)
        is_table = has_ages and not watch and bool({"status", "censored"} & roles.keys())
        if "date" in named or ("date" in roles and "time" not in named and not is_table):
            self.records = read_event_log(
                sheet, unit or "years", words, Watch(**watch), self.subject
            )
        elif watch:
            flags = joined([f"--{flag.replace('_', '-')}" for flag in watch])
            raise InputError(
                f"this is a table of ages, and only a log of dates takes {flags}",
                Place(sheet.table.source),
            )
        else:
            self.records = read_life_table(sheet, unit, words, self.subject)

    def run(self, context: Context) -> Outcome:
        import pandas as pd

        lives = self.records.lives
        summary = pd.DataFrame([self._row(component, lives[component]) for component in lives])
        survival = pd.concat(
            [_survival(component, lives[component]) for component in lives], ignore_index=True
        )
        notes = [f"{note}." for note in self.records.notes]
        verdicts = summary.groupby("verdict", sort=False)["component"]
        finding = "; ".join(
            f"{joined(list(names))}: {_each(str(verdict), len(names))}"
            for verdict, names in verdicts
        )
        return Outcome({"summary": summary, "survival": survival}, f"{finding}.", notes)

    @staticmethod
    def charts(model: str | None) -> Mapping[str, Chart]:
        from wtmaint.output.fitcharts import CHARTS

        return CHARTS

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        from wtmaint.output.views import fits

        return fits(summary)

    def _row(self, component: str, lives: Lives) -> dict[str, Any]:
        from wtmaint.lifetimes.fitting import Fit, fit_weibull, verdict

        fit = fit_weibull(lives)
        values = {
            field.name: getattr(fit, field.name, float("nan")) for field in dataclasses.fields(Fit)
        }
        row = {"component": component, "shape": values["shape"], "scale": values["scale"]}
        row |= {"unit": self.records.unit, "log_likelihood": values["log_likelihood"]}
        row |= {"failures": lives.failures, "survivors": lives.survivors}
        return row | values | {"verdict": verdict(lives, fit)}


def _each(verdict: str, count: int) -> str:
    return f"each {verdict}" if count > 1 and verdict.startswith(("wears", "fails")) else verdict


def _survival(component: str, lives: Lives) -> pd.DataFrame:
    """The Kaplan-Meier steps, from the youngest age that was watched to the oldest."""
    import pandas as pd

    from wtmaint.lifetimes.lives import kaplan_meier

    steps = pd.DataFrame(kaplan_meier(lives))
    if len(steps):
        start = {
            "age": lives.entry.min(),
            "survival": 1.0,
            "survival_low": 1.0,
            "survival_high": 1.0,
        }
        end = steps.tail(1).assign(
            age=max(lives.lower.max(), steps["age"].max()), at_risk=float("nan")
        )
        steps = pd.concat([pd.DataFrame([start]), steps, end])[steps.columns]
    return steps.assign(component=component)[["component", *steps.columns]]


def _pairs(given: Pairs, flag: str) -> dict[str, str]:
    if isinstance(given, Mapping):
        return dict(given)
    return {
        key: value.strip() for key, value, _ in (split_assignment(text, flag) for text in given)
    }
