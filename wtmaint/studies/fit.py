"""`fit`: a Weibull law for each component, from a lifetime table or an event log."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wtmaint.lifetimes.records import read_records, subject_of
from wtmaint.lifetimes.verdict import verdict_of
from wtmaint.output.verdicts import WORDS, finding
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
        /,
        records: str | Path,
        unit: str | None = None,
        columns: Pairs | None = None,
        kinds: Pairs | None = None,
        **watch: Any,
    ) -> None:
        lookup.require_present(records)
        self.subject = subject_of(Path(records))
        self.records = read_records(
            Path(records),
            unit,
            _pairs(columns or (), "--column"),
            _pairs(kinds or (), "--kind"),
            **watch,
        )

    def run(self, context: Context) -> Outcome:
        import pandas as pd

        lives = self.records.lives
        summary = pd.DataFrame([self._row(component, lives[component]) for component in lives])
        survival = pd.concat(
            [_survival(component, lives[component]) for component in lives], ignore_index=True
        )
        notes = [f"{note}." for note in self.records.notes]
        return Outcome({"summary": summary, "survival": survival}, finding(summary), notes)

    @staticmethod
    def charts(model: str | None) -> Mapping[str, Chart]:
        from wtmaint.output.fitcharts import CHARTS

        return CHARTS

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        from wtmaint.output.views import fits

        return fits(summary)

    def _row(self, component: str, lives: Lives) -> dict[str, Any]:
        from wtmaint.lifetimes.fitting import Fit, fit_weibull

        fit = fit_weibull(lives)
        values = {
            field.name: getattr(fit, field.name, float("nan")) for field in dataclasses.fields(Fit)
        }
        row = {"component": component, "shape": values["shape"], "scale": values["scale"]}
        row |= {"unit": self.records.unit, "log_likelihood": values["log_likelihood"]}
        row |= {"failures": lives.failures, "survivors": lives.survivors}
        row |= values
        return row | {"verdict": WORDS[verdict_of(row)]}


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
