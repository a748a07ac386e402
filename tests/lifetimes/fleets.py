"""Simulated fleets whose true lives are known, from which the tests write records."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

from tests.helpers import write
from wtmaint.lifetimes.fitting import fit_weibull
from wtmaint.lifetimes.lives import Lives

NEW = pd.Timestamp("2010-01-01")


@dataclass
class Fleet:
    parts: pd.DataFrame
    """A row for each life: turbine, component, installed, ended, days, failed and removed."""
    turbines: int
    until: pd.Timestamp

    @property
    def flags(self):
        return f"--since {NEW.date()} --until {self.until.date()} --turbines {self.turbines}"

    @property
    def log(self):
        removed = self.parts[self.parts["removed"]].sort_values("ended", ignore_index=True)
        kinds = np.where(removed["failed"], "failure", "preventive")
        return removed[["turbine", "component"]].assign(date=removed["ended"], kind=kinds)

    @property
    def ages(self):
        return self.parts[["component", "days"]].assign(status=self.parts["failed"] * 1)

    @property
    def register(self):
        parts = self.parts
        reasons = np.where(parts["failed"], "failure", "preventive")
        return parts[["turbine", "component", "installed"]].assign(
            removed=parts["ended"].where(parts["removed"]),
            reason=np.where(parts["removed"], reasons, ""),
        )

    def only(self, component):
        return Fleet(self.parts[self.parts["component"] == component], self.turbines, self.until)


def simulate(laws, turbines=30, years=10, seed=0, renew_at_years=99, days_apart=0):
    """`laws` has each component's shape and scale in years. Lives are in whole days."""
    random = np.random.default_rng(seed)
    rows = []
    last_day = round(365 * years)
    for turbine in range(turbines):
        for component, (shape, scale) in laws.items():
            day = turbine * days_apart
            while day < last_day:
                life = int(np.ceil(365 * scale * random.weibull(shape)))
                days = min(life, round(365 * renew_at_years), last_day - day)
                removed = day + days < last_day
                rows.append((f"T{turbine + 1:02}", component, day, days, removed, life == days))
                day += days
    parts = pd.DataFrame(rows, columns=["turbine", "component", "day", "days", "removed", "failed"])
    parts["failed"] &= parts["removed"]
    parts["installed"] = NEW + pd.to_timedelta(parts.pop("day"), "D")
    parts["ended"] = parts["installed"] + pd.to_timedelta(parts["days"], "D")
    return Fleet(parts, turbines, NEW + pd.Timedelta(days=last_day))


def true_fits(parts):
    """Each component's failures, survivors, shape and scale in years, from its true lives."""
    fits = []
    for _, own in parts.groupby("component"):
        years = own["days"].to_numpy() / 365
        lower = own["lower"] / 365 if "lower" in own else years
        entry = own["entry"] / 365 if "entry" in own else 0 * years
        upper = np.where(own["failed"], years, np.inf)
        lives = Lives.of(np.column_stack([lower, upper, entry, np.ones(len(own))]))
        fit = fit_weibull(lives)
        fits.append([lives.failures, lives.survivors, fit.shape, fit.scale])
    return sorted(fits)


def assert_is_right(summary, parts):
    """The summary is the fit to the true lives, and gives its verdicts."""
    per_year = summary["unit"].map({"years": 1, "weeks": 52, "days": 365, "hours": 8760})
    found = summary.assign(scale=summary["scale"] / per_year)[summary["failures"] > 0]
    found = sorted(found[["failures", "survivors", "shape", "scale"]].to_numpy().tolist())
    assert np.array(found) == pytest.approx(np.array(true_fits(parts)), rel=1e-4)
    assert not summary["in_doubt"].any()


def saved(records):
    """The file of a table, or of a text."""
    text = records if isinstance(records, str) else records.to_csv(index=False)
    return write("records.csv", text)
