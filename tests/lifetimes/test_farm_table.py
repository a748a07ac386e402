"""From work orders and a register to a farm that runs, with the truth within the intervals."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import wtmaint
from tests.helpers import write
from tests.lifetimes.workorders import NEW, simulated, turbines
from wtmaint.engine.uncertain import Design

HERE = Path(__file__).parent
EXPORT = HERE / "orders/work_orders.csv.gz"
REGISTER = HERE / "misleading/register.csv"
TRUTH = pd.read_csv(HERE / "orders/work_orders_truth.csv", index_col="name")
OF_THE_EXPORT = {
    "register": REGISTER,
    "until": "2026-11-30",
    "kinds": {"PM01": "failure", "PM02": "service"},
}
FARM = {"extends": "farm/reference", "turbines": 60, "years": 1}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return wtmaint.fit(
        EXPORT,
        **OF_THE_EXPORT,
        vessel={"*": "ctv", "replacement": "hlv"},
        technicians=["2", "major=3", "replacement=5"],
        runs_dir=tmp_path_factory.mktemp("runs"),
        figures=False,
    )


def within(summary, name, truth):
    return (summary[f"{name}_low"] <= truth) & (truth <= summary[f"{name}_high"])


def test_the_intervals_hold_the_truth_of_the_export(run):
    summary = run.set_index("component")
    truth = TRUTH.loc[summary.index]
    assert len(summary) == 40
    assert within(summary, "rate", truth["rate_per_year"]).mean() >= 0.85
    for name, shape, scale in (("gearbox", 2.5, 14), ("generator", 1.8, 22)):
        row = summary.loc[f"{name} replacement"]
        assert within(row, "shape", shape)
        assert within(row, "scale", scale)
        assert (row["effect"], row["effect_from"]) == ("renewal", "register")
    # Each job was scattered by a lognormal factor, whose mean is 1.046 and whose spread is 0.32.
    for name in ("hours", "parts"):
        error = (summary[name] / truth[name] - 1.046) * np.sqrt(summary["failures"]) / 0.32
        assert error[summary["failures"] >= 10].abs().max() < 4
    table = run.tables["components"].set_index("name")
    assert list(table.index[table["life_shape"].notna()]) == ["gearbox replacement"]


def test_a_rate_is_the_count_over_the_turbines_years(run):
    new = pd.read_csv(REGISTER, parse_dates=["Commissioning date"]).groupby("WTG").first()
    years = (pd.Timestamp("2026-11-30") - new["Commissioning date"]).dt.days.sum() / 365
    orders = pd.read_csv(EXPORT, sep=";", decimal=",").query(
        "Assembly == 'pitch' and Severity == 'major'"
    )
    row = run.set_index("component").loc["pitch major"]
    assert row["rate_per_year"] == pytest.approx(len(orders) / years)
    assert stats.poisson.cdf(len(orders), row["rate_high"] * years) == pytest.approx(0.025)
    assert stats.poisson.sf(len(orders) - 1, row["rate_low"] * years) == pytest.approx(0.025)
    assert row["parts"] == pytest.approx(orders["Total Act. Costs"].mean())


def test_the_state_has_the_registers_ages_and_the_open_fault(run):
    state = run.tables["state"].set_index(["turbine", "component"])
    parts = pd.read_csv(REGISTER).query("Removed.isna()")
    places = list(zip(parts["WTG"], parts["Equipment"] + " replacement", strict=True))
    renewed = pd.to_datetime(state.loc[places, "last_renewed"]).to_numpy()
    days = (renewed - pd.to_datetime(parts["Installed"])).dt.days
    assert days.between(0, 10).all()  # The register has the day of the failure, and not of the job.
    assert state.loc[state["failed"] == "yes", "failed_on"].to_dict() == {
        ("WTG-A03", "grease minor"): "2026-11-28"
    }
    assert state.loc["WTG-D01", "last_serviced"].tolist() == ["2026-11-29"] * 2
    assert run.tables["service"]["every_months"].tolist() == [12]


@pytest.mark.slow
def test_evaluate_and_advise_run_on_the_result(run):
    tables = {"components": {"fit": str(run.folder)}, "service": {"fit": str(run.folder)}}
    parts = {part.name: part for part in wtmaint.load(FARM | tables).components}
    assert [
        (parts[f"gearbox {severity}"].vessel, parts[f"gearbox {severity}"].technicians)
        for severity in ("minor", "major", "replacement")
    ] == [("ctv", 2), ("ctv", 3), ("hlv", 5)]
    scored = wtmaint.evaluate(FARM | tables, "on-failure", episodes=20, threads=1)
    expected = 60 * run["rate_per_year"].sum() * scored["time_availability"][0] / 100
    assert scored["failures"][0] == pytest.approx(expected, rel=0.05)
    advice = wtmaint.advise(
        FARM | tables, run.folder / "state.csv", policy="on-failure", today="2026-11-30", episodes=4
    )
    assert ("WTG-A03", "grease minor") in advice.tables["plan"].set_index(
        ["turbine", "component"]
    ).index


@pytest.mark.slow
@pytest.mark.parametrize("stamp", ["%Y-%m-%d %H:%M", "%Y-%m-%d"])
def test_a_farms_own_events_give_back_that_farm(stamp):
    changes = {"shared_assets": [], "discount_rate": 0, "vessels.ctv.count": 1}
    simulated("farm/wearing", changes).to_csv("orders.csv", index=False, date_format=stamp)
    turbines(40).to_csv("register.csv", index=False)
    until = (NEW + pd.Timedelta(days=20 * 365)).date()
    run = wtmaint.fit(
        "orders.csv", register="register.csv", until=until, runs_dir="runs", figures=False
    )
    farm = wtmaint.load("farm/wearing", changes)
    fitted = wtmaint.load(
        "farm/wearing", changes | {"components": {"fit": "latest"}, "service": {"fit": "latest"}}
    )
    parts = {part.name: part for part in fitted.components}
    assert parts.keys() == {part.name for part in farm.components}
    for true in farm.components:
        part, row = parts[true.name], run.set_index("component").loc[true.name]
        error = 3.3 / np.sqrt(row["failures"])  # Either is missed once in 1,000.
        if true.life:
            assert np.log(part.life.shape / true.life.shape) == pytest.approx(0, abs=error)
            ratio = part.life.scale("years") / true.life.scale("years")
            assert np.log(ratio) == pytest.approx(0, abs=1.3 * error / true.life.shape)
        else:
            assert np.log(part.rate_per_year / true.rate_per_year) == pytest.approx(0, abs=error)
        job = (part.hours, part.technicians, part.parts)
        assert job == pytest.approx((true.hours, true.technicians, true.parts), rel=0.01)
        assert part.vessel == true.vessel
    # By the calendar the most frequent fault would be missed, since its turbine often stands.
    commonest = run.loc[run["failures"].idxmax()]
    assert commonest["failures"] / (40 * 20) < 5 * (1 - 3.3 / np.sqrt(commonest["failures"]))
    (service,) = fitted.services
    assert (service.hours, service.parts) == pytest.approx((60, 18_500), rel=0.1)
    assert service.every_months in (12, 13)


def test_keys_beside_a_fit_fill_its_empty_cells(refused):
    wtmaint.fit(
        EXPORT, **OF_THE_EXPORT, vessel={"replacement": "hlv"}, runs_dir="runs", figures=False
    )
    write("farm.yaml", "extends: farm/reference\ncomponents: {fit: latest}\n")
    assert "components.csv, line 2" in refused("validate farm.yaml")
    keys = {"components": {"fit": "latest", "vessel": "ctv", "technicians": 2}}
    farm = wtmaint.load("farm.yaml", keys | {"components.pitch minor.hours": 1})
    parts = {part.name: part for part in farm.components}
    assert {part.technicians for part in farm.components} == {2}
    assert (parts["pitch minor"].vessel, parts["pitch minor"].hours) == ("ctv", 1)
    assert parts["gearbox replacement"].vessel == "hlv"


def test_a_table_takes_what_it_lacks_from_a_fit(run, refused):
    table = f"""name,fit,life_fit,life_component,hours,technicians,vessel
pitch minor,{run.folder},,,4,,
gearbox replacement,{run.folder},,,,,
generator replacement,,{run.folder},,50,5,hlv
spare gearbox,,{run.folder},gearbox replacement,50,5,hlv
"""
    write("parts.csv", table)
    pitch, gearbox, generator, spare = wtmaint.load(FARM | {"components": "parts.csv"}).components
    summary = run.set_index("component")
    assert pitch.rate_per_year == pytest.approx(summary["rate_per_year"]["pitch minor"], rel=1e-3)
    assert (pitch.hours, pitch.technicians, pitch.vessel) == (4, 2, "ctv")
    assert gearbox.hours == pytest.approx(summary["hours"]["gearbox replacement"], rel=1e-3)
    assert gearbox.life.shape == pytest.approx(spare.life.shape, rel=1e-3)
    assert generator.life.shape == summary["shape"]["generator replacement"]
    for old, new, message in (
        ("pitch minor,", "pitch miner,", "Did you mean `pitch minor`?"),
        (",gearbox replacement,", ",gearbox minor,", "is repaired and not renewed"),
    ):
        write("parts.csv", table.replace(old, new))
        assert message in refused("validate farm/reference --set components=parts.csv")


def test_uncertain_draws_the_fitted_rates_and_lives(run, caplog):
    changes = {
        "components": str(run.folder / "components.csv"),
        "components.hub minor.rate_per_year": 1,
    }
    farm = wtmaint.load(FARM | {"uncertain": {"components": "fit"}, "draws": 40}, changes)
    assert "the `rate_per_year` of `hub minor` is not the fit's" in caplog.text
    assert len(farm.uncertain) == 39
    design = Design(farm.model_copy(update={"draws": 2000}))
    for name in ("pitch minor", "yaw major", "other replacement"):
        row = run.set_index("component").loc[name]
        law = stats.gamma(row["failures"], scale=1 / row["turbine_years"])
        drawn = design.values[f"components.{name}.rate_per_year"].ravel()
        assert stats.kstest(drawn, law.cdf).statistic < 1.1 / 2000
    shapes = design.values["components.gearbox replacement.life"][:, 0]
    assert np.median(shapes) == pytest.approx(run["shape"].max(), rel=0.1)


def test_published_rates_draw_the_rare_modes_alone(run):
    drawn = wtmaint.fit(EXPORT, **OF_THE_EXPORT, published="carroll").set_index("component")
    plain = run.set_index("component")
    assert set(drawn.index) == set(TRUTH.index)
    common = plain.index[plain["failures"] >= 10]
    assert drawn["rate_per_year"][common].equals(plain["rate_per_year"][common])
    years = plain["turbine_years"]["yaw major"]
    for name, failures, published in (
        ("electrical major", 4, 0.016),
        ("hub replacement", 0, 0.001),
    ):
        law = stats.gamma(failures + 1, scale=1 / (years + 1 / published))
        found = drawn.loc[name, ["rate_per_year", "rate_low", "rate_high"]].tolist()
        assert found == pytest.approx([law.mean(), *law.interval(0.95)])
    replacements = plain[plain.index.str.endswith("replacement")]
    assert drawn["parts"]["hub replacement"] == replacements["parts"].median()


@pytest.mark.slow
def test_the_command_writes_its_tables_and_figures(cli):
    ended = cli(
        f"fit {EXPORT} --register {REGISTER} --kind PM01=corrective --kind PM02=service "
        "--column component=Assembly --column component=Severity"
    )
    assert "Wear-out is clear in gearbox replacement" in " ".join(ended.out.split())
    assert "give --vessel ctv for all" in " ".join(ended.out.split())
    assert max(map(len, ended.out.split("\n\n")[0].splitlines())) <= 100
    assert cli("plot latest --format svg").status == 0
    names = {path.name for path in ended.folder.glob("figures/*")}
    assert names == {
        f"{n}.{kind}" for n in ("rates", "survival", "ageing") for kind in ("png", "svg")
    }
