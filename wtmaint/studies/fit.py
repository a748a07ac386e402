"""`fit`: a Weibull law for each component, from a table of ages, a register or a log."""

import dataclasses
import math
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from wtmaint.inputs.dates import DateOrder
from wtmaint.inputs.errors import InputError, Place, quoted
from wtmaint.lifetimes.coverage import Coverage
from wtmaint.lifetimes.lives import Lives, kaplan_meier
from wtmaint.lifetimes.verdict import verdict_of
from wtmaint.lifetimes.weibull import SCORES
from wtmaint.numerics.arrays import Floats
from wtmaint.output.verdicts import WORDS, finding
from wtmaint.output.views import fits
from wtmaint.runs.request import RunLookup
from wtmaint.runs.study import Context, Outcome, Study

if TYPE_CHECKING:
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
        since: str | date | None = None,
        until: str | date | None = None,
        log_starts: str | date | None = None,
        short_lives: bool = False,
        turbines: int | None = None,
        date_order: DateOrder | None = None,
    ) -> None:
        from wtmaint.lifetimes.records import read_records, subject_of  # It imports SciPy.

        lookup.require_present(records)
        self.subject = subject_of(Path(records))
        self.records = read_records(
            Path(records),
            unit,
            _pairs(columns or (), "--column", example="time=Age"),
            _pairs(kinds or (), "--kind", example="swap=preventive"),
            Coverage(since, until, log_starts, turbines, date_order, short_lives),
        )

    def run(self, context: Context) -> Outcome:
        components = self.records.lives.items()
        fitted = [self._fit(name, lives) for name, lives in components]
        summary = pd.DataFrame([row for row, _ in fitted])
        curves = [_survival(name, lives) for name, lives in components]
        tables = {"summary": summary, "survival": pd.concat(curves, ignore_index=True)}
        if quantiles := [table for _, table in fitted if table is not None]:
            tables["likelihood"] = pd.concat(quantiles, ignore_index=True)
        return Outcome(tables, finding(summary), [f"{note}." for note in self.records.notes])

    @staticmethod
    def charts(model: str | None) -> Mapping[str, "Chart"]:
        from wtmaint.output.fitcharts import CHARTS

        return CHARTS

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        return fits(summary)

    def _fit(self, component: str, lives: Lives) -> tuple[dict[str, Any], pd.DataFrame | None]:
        """Its row of the summary, and the quantiles from which `uncertain` draws, if it has any."""
        from wtmaint.lifetimes.fitting import Fit, fit_weibull
        from wtmaint.lifetimes.posterior import quantiles_of_fit

        quantiles = None
        if fit := fit_weibull(lives):
            quantiles = _quantile_table(component, *quantiles_of_fit(lives, fit))
        fit = fit or Fit(*[math.nan] * len(dataclasses.fields(Fit)))
        row = {
            "component": component,
            "shape": fit.shape,
            "scale": fit.scale,
            "unit": self.records.unit,
            "log_likelihood": fit.log_likelihood,
            "failures": lives.failures,
            "survivors": lives.survivors,
            "shape_low": fit.shape_low,
            "shape_high": fit.shape_high,
            "scale_low": fit.scale_low,
            "scale_high": fit.scale_high,
        }
        doubt = {"in_doubt": component in self.records.in_doubt}
        return row | {"verdict": WORDS[verdict_of(row | doubt)]} | doubt, quantiles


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


def _pairs(given: Pairs, flag: str, example: str) -> dict[str, str]:
    """A flag's `KEY=VALUE` texts as a dict. A key may be any word of the records, or none."""
    if isinstance(given, Mapping):
        return {str(key): str(value) for key, value in given.items()}
    pairs = {}
    for text in given:
        key, equals, value = text.partition("=")
        if not equals:
            place = Place(f"{flag} {quoted(text, 100).strip('`')}")
            raise InputError("expected KEY=VALUE", place, f"Write it as in {flag} {example}.")
        pairs[key.strip()] = value.strip()
    return pairs
