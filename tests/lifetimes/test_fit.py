from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import wtmaint
from tests.helpers import ROOT, write

AGES = ROOT / "tests/lifetimes/ages.csv"


def fit(columns, **flags):
    pd.DataFrame(columns).to_csv("records.csv", index=False)
    return wtmaint.fit("records.csv", **flags).iloc[0]


def lives(shape, count=300):
    return 10 * np.random.default_rng(1).weibull(shape, count)


def test_survivors_count_as_scipy_counts_them():
    ages = lives(2.5)
    found = fit({"time": np.minimum(ages, 9), "censored": (ages > 9) * 1})
    data = stats.CensoredData.right_censored(np.minimum(ages, 9), ages > 9)
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    assert (found["shape"], found["scale"]) == pytest.approx((shape, scale), rel=1e-4)
    assert (found["failures"], found["survivors"]) == (sum(ages <= 9), sum(ages > 9))


def test_bounds_count_as_scipy_counts_them():
    lower = np.minimum(lives(2.5) // 3 * 3, 12)
    upper = np.where(lower == 12, np.inf, lower + 3)
    found = fit({"lower": lower, "upper": upper})
    shape, _, scale = stats.weibull_min.fit(
        stats.CensoredData.interval_censored(lower, upper), floc=0
    )
    assert (found["shape"], found["scale"]) == pytest.approx((shape, scale), rel=1e-4)


def test_the_fit_and_its_intervals_follow_the_likelihood_written_out():
    table, found = pd.read_csv(AGES).head(9), wtmaint.fit(AGES).iloc[0]

    def likelihood(shape, scale):
        law, ages = stats.weibull_min(shape, scale=scale), table["age_years"]
        ends = np.where(table["status"] == "failed", law.logpdf(ages), law.logsf(ages))
        return table["count"] @ (ends - law.logsf(table["entry_age"]))

    def best(function, *bounds):
        return -optimize.minimize_scalar(lambda x: -function(x), bounds=bounds).fun

    top = found["log_likelihood"]
    assert likelihood(found["shape"], found["scale"]) == pytest.approx(top)
    for end in ("low", "high"):
        shape, scale = found[f"shape_{end}"], found[f"scale_{end}"]
        assert best(lambda x, k=shape: likelihood(k, x), 1, 99) == pytest.approx(top - 1.92073)
        assert best(lambda x, s=scale: likelihood(x, s), 0.1, 20) == pytest.approx(top - 1.92073)


@pytest.mark.parametrize(
    ("ages", "verdict", "has_law"),
    [
        (lives(3), "wears out", True),
        (lives(1), "no clear wear-out", True),
        (lives(0.6), "fails young", True),
        (lives(3, 5), "too few failures to trust", True),
        (lives(3, 2), "too few failures to fit", False),
        ([4] * 20, "the ages at failure are too few or too alike", False),
    ],
)
def test_verdicts(ages, verdict, has_law):
    found = fit({"age": ages, "failed": "yes"})
    assert found["verdict"].startswith(verdict)
    assert pd.notna(found["shape"]) == has_law


def test_a_stated_unit_is_converted_and_an_unstated_one_is_named():
    years = fit({"age": lives(2), "event": 1})["scale"]
    assert fit({"Age (days)": 365 * lives(2), "event": 1}, unit="years")["scale"] == pytest.approx(
        years
    )
    assert fit({"age": lives(2), "event": 1}, unit="months")[["scale", "unit"]].tolist() == [
        years,
        "months",
    ]


def test_kaplan_meier_by_hand():
    write("a.csv", "time,event,entry\n1,1,0\n2,0,0\n3,1,0\n4,1,2.5\n5,0,0\n")
    steps = wtmaint.fit("a.csv").tables["survival"]
    assert steps["survival"].tolist() == pytest.approx([1, 3 / 4, 1 / 2, 1 / 4, 1 / 4])


def test_a_generated_log_gives_back_its_law():
    random, rows, start = np.random.default_rng(0), [], date(2000, 1, 1)
    for turbine in range(3000):
        day = 0
        while (day := day + min(life := 1 + round(3650 * random.weibull(2.5)), 4000)) < 5000:
            kind = "Corrective" if life < 4000 else "Preventive"
            rows.append((turbine, "gearbox", start + timedelta(day), kind))
    columns = pd.DataFrame(rows, columns=["WTG", "Part", "Date", "Type"]).sample(
        frac=1, random_state=0
    )
    found = fit(columns, since=start, until=start + timedelta(5000), turbines=3000)
    assert found["shape_low"] < 2.5 < found["shape_high"] < found["shape_low"] + 0.2
    assert found["scale_low"] < 10 < found["scale_high"] < found["scale_low"] + 0.4


LOG = """turbine,component,date,kind
A,gearbox,2001-01-11,failure
a,Gearbox,2001-01-11,failure
A,gearbox,2001-01-31,preventive
A,gearbox,2001-02-05,inspection
B,gearbox,2001-01-21,failure
B,gearbox,2001-01-26,failure
C,pump,2001-01-06,failure
B,gearbox,2002-01-01,failure
"""


def test_a_log_is_the_table_of_its_lives():
    write("log.csv", LOG)
    found = wtmaint.fit("log.csv", "days", since="2001-01-01", until="2001-02-10", turbines=5)
    table = {
        "days": [10, 20, 10, 20, 5, 15, 40],
        "event": [1, 0, 0, 1, 1, 0, 0],
        "n": [1] * 6 + [3],
    }
    expected = fit(table)
    assert found.iloc[0, 1:].tolist() == pytest.approx(expected[1:].tolist(), nan_ok=True)
    assert found.loc[1, ["component", "failures", "survivors"]].tolist() == ["pump", 1, 5]


@pytest.mark.parametrize(
    ("records", "flags", "message"),
    [
        (LOG.replace("inspection", "swap"), "", "--kind 'WORD=MEANING'"),
        (LOG, "--since 2001-01-01 --turbines 2", "must be from 3"),
        (LOG, "--turbines 9", "Give --since"),
        (LOG, "--since 03/04/2000", "could be two"),
        (LOG, "--since 2030-01-01", "before the log's end"),
        ("unit,date\n1,03/04/2020\n2,05/06/2021\n", "", "--date-order day-first"),
        ("time,event\n1,1\n-2,1\n", "", "line 3, column `time`: `-2` is a negative age"),
        ("time,event\n1,1\n2,2\n", "", "line 3, column `event`"),
        ("time,event\n1,1\n,1\n", "", "gives no age"),
        ("time,event,entry\n1,1,2\n", "", "entry after the end"),
        ("time,event\n1,1\n", "--turbines 3", "only a log of dates"),
        ("a,b\n1,1\n", "", "--column time=NAME"),
    ],
    ids=range(12),
)
def test_refusals(records, flags, message, refused):
    assert message in refused(f"fit {write('records.csv', records)} {flags}")


@pytest.mark.slow
def test_a_scenario_takes_a_fit_and_writes_it_out(cli, refused):
    fitted = cli(f"fit {AGES}")
    assert (fitted.folder / "figures/survival.png").exists()
    solve = "solve inspection/blade-age --set years=2 --no-figures --set 'components.0.degraded={}'"
    solved = cli(solve.format(f"{{fit: {fitted.folder}, component: Pitch Motor}}"))
    law = wtmaint.load(solved.folder / "scenario.yaml").components[0].degraded
    assert [law.shape, law.scale_years] == fitted.summary.loc[0, ["shape", "scale"]].tolist()
    assert "too few failures" in refused(solve.format("{fit: latest, component: yaw drive}"))
    assert "Did you mean `yaw drive`" in refused(solve.format("{fit: latest, component: yaw driv}"))
    assert "not of `fit`" in refused(solve.format(f"{{fit: {solved.folder}}}"))


@pytest.mark.parametrize(
    "more",
    [
        {"Still running": ["no", "no", "no", "yes"]},
        {"Failed": ["x", "x", "x", ""]},
        {"Number": [1, 2, 3, 4], "Failed": [1, 1, 1, 0]},
    ],
)
def test_three_failures_however_they_are_marked(more):
    assert fit({"age": [2, 3, 5, 7], **more})[["failures", "survivors"]].tolist() == [3, 1]


def test_a_log_counts_each_real_failure_once():
    write(
        "log.csv",
        "Farm,Turbine,Date,Type,Status\n"
        "North,WTG01,2012-03-01 08:00,Corrective,Closed\n"
        "North,WTG 1,2012-03-01 14:00,Corrective,Closed\n"
        "South,WTG01,2012-03-01 09:00,Corrective,Closed\n"
        "South,WTG01,2013-05-01 09:00,Corrective,Cancelled\n"
        "South,WTG01,2014-05-01 09:00,Unplanned inspection,Closed\n",
    )
    found = wtmaint.fit("log.csv", since="2010-01-01", until="2020-01-01", turbines=2)
    assert found.loc[0, ["failures", "survivors"]].tolist() == [2, 2]
    assert "`Unplanned inspection` = ignore" in " ".join(found.notes)


def test_a_scenario_warns_of_a_weak_fit_whatever_its_verdict_says(cli):
    def warnings_from(folder):
        law = f"components.0.degraded={{fit: {folder}}}"
        return cli(f"validate inspection/blade-age --set '{law}'").err

    def fitted(**columns):
        pd.DataFrame(columns).to_csv("records.csv", index=False)
        return cli("fit records.csv --no-figures")

    few = fitted(age=lives(3, 5), failed=1)
    as_released = few.summary.drop(columns="in_doubt").assign(verdict="in other words")
    as_released.to_csv(few.folder / "summary.csv", index=False)
    assert "rests on only 5 failures" in warnings_from(few.folder)
    assert "may have been misread" in warnings_from(fitted(duration=lives(3)).folder)
    assert warnings_from(fitted(age=lives(3), failed=1).folder) == ""
