"""`--log-starts`: the parts in place when a log begins are of unknown age."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import wtmaint
from tests.lifetimes.fleets import NEW, saved, simulate
from wtmaint.lifetimes.fitting import fit_weibull
from wtmaint.lifetimes.likelihood import UnknownAges
from wtmaint.lifetimes.lives import Lives


def fit_from(start, fleet, log=None, **flags):
    log = fleet.log if log is None else log
    flags = {"since": NEW.date(), "turbines": fleet.turbines, "figures": False} | flags
    path = saved(log[(log["date"] >= start) | (log["kind"] == "installed")])
    return wtmaint.fit(path, log_starts=start, until=fleet.until.date(), **flags)


def assert_holds(found, shape, scale):
    """The truth lies within twice the interval's reach, which is about four standard errors."""
    for name, truth in (("shape", shape), ("scale", scale)):
        reach = np.log(found[f"{name}_high"] / found[f"{name}_low"])
        assert abs(np.log(found[name] / truth)) < reach < 0.35


@pytest.mark.parametrize(("shape", "scale"), [(0.6, 3), (1, 4), (3, 4), (3, 14), (2, 0.4)])
def test_the_chance_of_lasting_is_that_of_simulated_renewals(shape, scale):
    renewals = np.cumsum(scale * np.random.default_rng(0).weibull(shape, (40_000, 60)), axis=1)
    first_seen = np.where(renewals > 10, renewals, np.inf).min(axis=1)

    def chance(end, failed):
        # A second, empty place with a longer gap makes this one's gap end inside a cell.
        upper = np.array([end if failed else np.inf, np.inf])
        lives = Lives(np.array([end, 14.0]), upper, np.array([10.0, 13.3]), np.array([1.0, 0.0]))
        return np.exp(UnknownAges(lives, 1.0)(np.log(shape), np.log(scale)))

    end = 10 + scale / 2
    assert chance(end, failed=False) == pytest.approx(np.mean(first_seen > end), abs=0.01)
    slope = (chance(end - 1e-4, failed=False) - chance(end + 1e-4, failed=False)) / 2e-4
    assert chance(end, failed=True) == pytest.approx(slope, rel=1e-5)


def test_random_failures_give_the_rate_in_the_log():
    def log_likelihood(rate):
        lives = Lives.of(np.array([[14.0, 14.0, 13.0, 3], [16.0, np.inf, 13.0, 5]]))
        return UnknownAges(lives, 1.0)(0.0, -np.log(rate))

    assert log_likelihood(0.25) == pytest.approx(3 * np.log(0.25) - 0.25 * (3 * 1 + 5 * 3))


@pytest.mark.slow
@pytest.mark.parametrize(("shape", "scale"), [(1, 4), (3, 4)])
def test_a_late_log_gives_back_its_law(shape, scale):
    fleet = simulate({"converter": (shape, scale)}, turbines=400, years=16)
    assert_holds(fit_from("2022-01-01", fleet).iloc[0], shape, scale)


def test_turbines_that_began_one_by_one():
    fleet = simulate({"gearbox": (2.5, 6)}, turbines=150, years=14, days_apart=10)
    dates = fleet.parts.groupby("turbine")["installed"].min().dt.to_period("Y").dt.start_time
    shifts = fleet.parts.groupby("turbine")["installed"].min() - dates
    log = fleet.log.assign(date=fleet.log["date"] - fleet.log["turbine"].map(shifts))
    fleet = replace(fleet, until=fleet.until - pd.Timedelta(days=365))
    log = pd.concat([dates.rename("date").reset_index().assign(kind="installed"), log])
    assert_holds(fit_from("2016-01-01", fleet, log).iloc[0], 2.5, 6)


def test_preventive_renewals_before_the_log_do_not_bias_the_fit():
    fleet = simulate({"gearbox": (3, 4)}, turbines=400, years=16, renew_at_years=3.5)
    found = fit_from("2018-01-01", fleet)
    assert_holds(found.iloc[0], 3, 4)
    assert "the fit of gearbox leaves them out too" in " ".join(found.notes)


def test_a_failure_on_the_first_day_counts_and_an_earlier_one_is_mentioned():
    rows = "A,2015-06-01\nA,2020-01-01\nB,2021-03-01\nC,2022-05-01\n"
    flags = {"since": "2010-01-01", "log_starts": "2020-01-01", "until": "2023-01-01"}
    found = wtmaint.fit(saved(f"turbine,date\n{rows}"), turbines=9, runs_dir="runs", **flags)
    assert found.loc[0, ["failures", "survivors"]].tolist() == [3, 9]
    assert "left out 1 event before --log-starts." in found.notes
    assert (found.folder / "figures/survival.png").exists()


@pytest.mark.slow
def test_the_intervals_cover():
    """Of 16 fits at 95%, more than four miss by chance less than once in a thousand."""
    random = np.random.default_rng(0)
    misses = np.zeros(2)
    for shape, scale in [(1, 4), (1, 15), (3, 4), (2.5, 12)] * 4:
        known, unknown = [], []
        for times in np.cumsum(scale * random.weibull(shape, (50, 30)), axis=1):
            ends = np.append(times[(times > 10) & (times < 14)], 14)
            uppers = np.append(ends[:-1], np.inf)
            unknown.append([ends[0], uppers[0], 10, 1])
            known += [
                [a, b, 0, 1] for a, b in zip(np.diff(ends), uppers[1:] - ends[:-1], strict=True)
            ]
        lives = replace(Lives.of(np.array(known)), unknown_age=Lives.of(np.array(unknown)))
        if fit := fit_weibull(lives):
            misses[0] += fit.shape_low > shape or fit.shape_high < shape
            misses[1] += fit.scale_low > scale or fit.scale_high < scale
        else:
            misses += 1
    assert misses.max() <= 4


@pytest.mark.slow
@pytest.mark.parametrize("silent_from", ["2010-01-01", "2013-01-01"])
def test_following_the_advice_on_silent_years(silent_from, cli):
    fleet = simulate({"pump": (1.5, 2)}, turbines=100, years=14)
    log = fleet.log[~fleet.log["date"].between(silent_from, "2018-12-31")]
    command = f"fit {saved(log)} {fleet.flags} --no-figures"
    advice = re.search(r"--log-starts 2019-\d\d-\d\d", cli(command).err)[0]
    found = cli(f"{command} {advice}").summary.iloc[0]
    assert_holds(found, 1.5, 2)
    assert found["verdict"].startswith("wears out")
