import numpy as np
import pandas as pd
import pytest
import yaml

import wtmaint
from tests.helpers import write
from tests.models.farm.by_hand import BOAT, CRANE, CURVE, JOB

SOUND = {"name": "pump", "rate_per_year": 1e-9} | JOB
WINDS = {2019: 10, 2020: 2, 2021: 10}


def farm(part=SOUND, rough=(), missing=(), winds=WINDS, **keys):
    """One turbine of 1 MW, which is becalmed in 2020. Its boat's team starts work at 8:30.

    `rough` and `missing` are ranges of days, in which the boat stays in port, or nothing is known.
    """
    times = pd.date_range(f"{min(winds)}", f"{max(winds) + 1}", freq="3h", inclusive="left")
    weather = pd.DataFrame({"wind (m/s)": times.year.map(winds), "wave height (m)": 1}, times)
    for first, last in rough:
        weather.loc[first:last, "wave height (m)"] = 3
    for first, last in missing:
        weather = weather.drop(weather.loc[first:last].index)
    weather.to_csv("sea.csv", index_label="time")
    return {
        "model": "farm",
        "turbines": 1,
        "years": 1,
        "episodes": 20,
        "site": {"weather": "sea.csv", "power_curve": CURVE, "price_per_mwh": 100},
        "distance_km": 50,
        "technicians": {"count": 10},
        "vessels": {"boat": BOAT, "crane": CRANE},
        "components": [part],
    } | keys


def backtest(scenario, first, last, **options):
    """Against a farm that never stood."""
    months = pd.period_range(first, last, freq="M")
    actual = pd.DataFrame({"month": months, "availability": 100, "energy_mwh": 1, "cost": 1})
    actual.to_csv("actual.csv", index=False)
    return wtmaint.backtest(scenario, "actual.csv", **options)


def means(results, metric):
    months = results.tables["backtest"]
    return months[months["metric"] == metric].set_index("month")["mean"]


def hours_down(results):
    availability = means(results, "availability")
    return (1 - availability / 100) * 24 * pd.to_datetime(availability.index).days_in_month


def broken(day):
    return write("state.csv", f"turbine,component,failed_on\nT1,pump,{day}\n")


def test_each_month_meets_its_own_winds():
    energy = means(backtest(farm(), "2019-12", "2021-01"), "energy_mwh")
    assert energy.tolist() == pytest.approx([744, *[0] * 12, 744], abs=3)


def test_records_that_begin_and_end_within_a_year_keep_their_dates():
    scenario = farm(missing=[("2019-01-01", "2019-09-30"), ("2020-11-01", "2021-12-31")])
    energy = means(backtest(scenario, "2019-10", "2020-10"), "energy_mwh")
    assert energy.tolist() == pytest.approx([744, 720, 744, *[0] * 10], abs=3)


def test_a_leap_day_produces_and_costs():
    scenario = farm(winds={2020: 10, 2021: 10}, fixed_costs={"rent": 365})
    scenario["vessels"] = {"boat": BOAT}
    results = backtest(scenario, "2020-02", "2021-02")
    februaries = ["2020-02", "2021-02"]
    assert means(results, "energy_mwh")[februaries].tolist() == pytest.approx([29 * 24, 28 * 24])
    assert means(results, "cost")[februaries].tolist() == pytest.approx([29, 28])


@pytest.mark.parametrize(("first_year", "rise"), [(None, 1), (2019, 4), (2022, 0.5)])
def test_costs_are_undiscounted_and_rise_from_the_first_year(first_year, rise):
    keys = {"escalation": 1, "discount_rate": 0.1, "fixed_costs": {"rent": 365}}
    results = backtest(farm(first_year=first_year, **keys), "2021-01", "2021-01")
    assert means(results, "cost").item() == pytest.approx(31 * rise)


def test_a_fault_in_the_state_waits_for_the_storm_of_that_very_year():
    scenario = farm(rough=[("2021-03-01", "2021-03-10")])
    for year, days in [(2020, 0), (2021, 10)]:
        results = backtest(scenario, f"{year}-03", f"{year}-04", state=broken(f"{year}-02-20"))
        assert hours_down(results).tolist() == pytest.approx([24 * days + 12.5, 0])


def test_a_booked_charter_comes_sooner_than_one_that_is_ordered():
    scenario, state = farm(SOUND | {"vessel": "crane"}), broken("2021-02-20")
    ordered = backtest(scenario, "2021-03", "2021-03", state=state)
    booked = backtest(scenario, "2021-03", "2021-03", state=state, booked="crane=2021-03-03")
    assert (hours_down(ordered) - hours_down(booked)).item() == pytest.approx(3 * 24)
    assert "--booked" in ordered.notes[0]
    with pytest.raises(wtmaint.InputError, match="Give --state too"):
        backtest(scenario, "2021-03", "2021-03", booked="crane=2021-03-03")


def test_jobs_are_open_when_the_first_month_begins():
    scenario = farm(SOUND | {"rate_per_year": 200}, rough=[("2020-12-01", "2021-01-31")])
    assert means(backtest(scenario, "2021-01", "2021-01"), "availability").item() == 0


@pytest.mark.parametrize("source", ["state", "commissioned", "first_year", None])
def test_a_part_fails_when_its_age_says(source, caplog):
    """It lasts five and a half years, give or take a month, and was new when 2016 began."""
    part = {"name": "pump", "life": {"scale_years": 5.55, "shape": 50}} | JOB
    keys, options = {}, {}
    if source == "state":
        options["state"] = write("state.csv", "turbine,component,last_renewed\nT1,pump,2016-01-01")
    elif source == "commissioned":
        keys = {"first_year": 2030, "layout": [{"name": "T1", "commissioned": "2016-01-01"}]}
    elif source == "first_year":
        keys = {"first_year": 2016}
    results = backtest(farm(part, **keys), "2021-01", "2021-12", **options)
    hours = hours_down(results)
    if source:
        assert 4 < hours.sum() < 30
        assert hours["2021-05":"2021-09"].sum() > 0.7 * hours.sum()
    else:
        assert hours.sum() == 0
    assert ("the age of `pump` matters and is unknown" in caplog.text) == (source is None)


def test_the_policy_is_the_one_that_is_asked_for():
    scenario = farm(SOUND | {"vessel": "crane"})
    results = backtest(scenario, "2021-03", "2021-04", state=broken("2021-02-20"), policy="never")
    assert means(results, "availability").tolist() == [0, 0]
    row = results.iloc[0]
    assert (row["bias"], row["coverage"], row["consistent"]) == (-100, 0, False)


def test_a_rule_is_tuned_as_in_the_stated_scenario():
    scenario = farm(SOUND | {"vessel": "crane", "rate_per_year": 5})
    tuned = wtmaint.simulate(scenario, "calendar")["policy"][0]
    assert backtest(scenario, "2020-03", "2020-04", policy="calendar")["policy"][0] == tuned


def test_a_history_that_the_model_is_sure_of_passes():
    row = backtest(farm(), "2021-01", "2021-06").iloc[0]
    assert (row["bias"], row["coverage"], row["consistent"]) == (pytest.approx(0), 1, True)


def test_a_month_without_a_row_is_played_but_not_scored():
    actual = write("actual.csv", "month,availability\n2021-01,100\n2021-03,100\n")
    results = wtmaint.backtest(farm(missing=[("2021-02-01", "2021-02-27")]), actual)
    assert results.tables["backtest"]["actual"].isna().tolist() == [False, True, False]
    assert results["months"].tolist() == [2]


def test_what_is_borrowed_or_absent_is_mentioned(caplog):
    service = JOB | {"first_due": "2030-04-01"}
    scenario = farm(missing=[("2019-02-10", "2019-02-10")], first_year=2030, service=service)
    results = backtest(scenario, "2019-01", "2019-03")
    assert results["months"].tolist() == [3, 2, 3]
    assert "the energy of 2019-02 is passed over" in caplog.text
    assert "the service `service` is dated from 2030-04-01" in caplog.text
    assert "The weather before 2019-01 is borrowed" in results.notes[1]
    assert "borrowed" not in " ".join(backtest(scenario, "2020-01", "2020-01").notes)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"winds": {2019: 10, 2020: 10}}, "no wind for 2021-01 and 2021-02"),
        ({"missing": [("2021-02-01", "2021-02-07")]}, "only 7.% of the hours of 2021-02"),
        ({"episodes": 10}, "every history would pass"),
        (
            {"first_year": 2022, "layout": [{"name": "T1", "commissioned": "2021-02-01"}]},
            "not complete until 2021-02-01",
        ),
    ],
)
def test_months_that_cannot_be_replayed_are_refused(keys, message):
    with pytest.raises(wtmaint.InputError, match=message):
        backtest(farm(**keys), "2021-01", "2021-02")


def test_todays_state_generated_weather_and_other_models_are_refused():
    with pytest.raises(wtmaint.InputError, match="needs the real weather"):
        backtest("farm/reference", "2021-01", "2021-02")
    with pytest.raises(wtmaint.InputError, match="state on 2021-01-01"):
        backtest(farm(), "2021-01", "2021-02", state=broken("2021-12-01"))
    with pytest.raises(wtmaint.InputError, match="Give a `farm` scenario"):
        backtest("crews/farm-50", "2021-01", "2021-02")


def test_uncertain_inputs_widen_what_passes_on_any_number_of_threads():
    scenario = farm(SOUND | {"rate_per_year": 20}, turbines=5, episodes=40)
    certain = backtest(scenario, "2021-01", "2021-12")
    scenario |= {
        "uncertain": {"components.pump.rate_per_year": {"low": 8, "high": 50}},
        "draws": 20,
    }
    one, two = (backtest(scenario, "2021-01", "2021-12", threads=n) for n in (1, 2))
    pd.testing.assert_frame_equal(one.tables["backtest"], two.tables["backtest"])
    widths = [(each["accepted_high"] - each["accepted_low"])[0] for each in (certain, one)]
    assert widths[1] > 2 * widths[0]


@pytest.mark.slow
@pytest.mark.parametrize(("factor", "count", "rejected"), [(1, 40, range(7)), (2, 10, [10])])
def test_its_own_histories_pass_and_those_with_doubled_rates_do_not(factor, count, rejected):
    """At the 95% level, seven or more of forty fail once in 300 times.

    The histories are `simulate`'s, which shares no reading of the months with `backtest`.
    """
    storms = [("2021-01-10", "2021-02-05"), ("2021-10-20", "2021-11-10")]
    keys = {"turbines": 10, "first_year": 2021, "episodes": 99}
    scenario = farm(SOUND | {"rate_per_year": 10}, storms, winds={2021: 10}, **keys)
    changes = {"components.0.rate_per_year": 10 * factor}
    verdicts = []
    for seed in range(count):
        made = wtmaint.simulate(scenario, "on-failure", set=changes, seed=1000 + seed, episodes=1)
        history = made.tables["availability"]
        months = [f"2021-{month:02}" for month in history["month"]]
        pd.DataFrame({"month": months, "availability": history["availability"]}).to_csv(
            "a.csv", index=False
        )
        verdicts.append(wtmaint.backtest(scenario, "a.csv", seed=seed).iloc[0])
    verdicts = pd.DataFrame(verdicts)
    assert np.sum(~verdicts["consistent"]) in rejected
    if factor == 1:
        assert 0.72 < verdicts["coverage"].mean() < 0.86


@pytest.mark.slow
def test_the_command_names_the_metric_that_is_wrong_and_its_figure_is_drawn_again(cli):
    """The farm loses 6% to wakes, which the scenario leaves out at first."""
    write("farm.yaml", yaml.safe_dump(farm()))
    write("actual.csv", "month,availability,energy_mwh\n2021-03,100,699\n2021-04,100,677\n")
    line = "backtest farm.yaml --actual actual.csv --no-figures"
    ended = cli(line)
    assert ended.summary["metric"].tolist() == ["availability", "energy_mwh"]
    assert ended.summary["consistent"].tolist() == [True, False]
    assert ended.summary["bias"].tolist() == pytest.approx([0, 44])
    assert "The model's energy is too high" in " ".join(ended.out.split())
    months = pd.read_csv(ended.folder / "backtest.csv")
    assert months.columns[:6].tolist() == ["month", "metric", "actual", "mean", "p10", "p90"]
    assert cli("plot latest --format svg").status == 0
    assert (ended.folder / "figures/backtest.svg").is_file()
    assert cli(f"{line} --set losses=0.06").summary["consistent"].all()


def test_few_years_of_weather_are_no_fault_in_a_backtest(caplog):
    results = backtest(farm(), "2019-01", "2019-03", runs_dir="runs", figures=False)
    assert "fewer than five" not in caplog.text
    assert "±" not in (results.folder / "report.html").read_text("utf-8")
    wtmaint.validate(farm())
    assert "fewer than five" in caplog.text
