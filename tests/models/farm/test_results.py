"""The farm's tables, figures and cautions, and the charge for what is left broken."""

import numpy as np
import pandas as pd
import pytest

import wtmaint
from tests.helpers import ROOT, SHORT, batch_of, flags, problem_of
from wtmaint.models.farm import remarks
from wtmaint.models.farm.figures import CHARTS
from wtmaint.output.wording import rounded

CAUSES = ["weather", "vessel", "technicians", "parts", "work", "off_shift"]
METRICS = ["time_availability", "energy_availability", "energy_mwh", "opex", "lost_revenue"]
CRANE = {"day_rate": 1000, "around_the_clock": True}
CRANE["charter"] = {"lead_days": 5, "days": 10, "fee": 7}


def calm_farm(*components, days=40, **keys):
    """It is always calm, and a turbine of 1 MW earns 100 an hour. Nothing fails by itself."""
    times = pd.date_range("2021-01-01", periods=8760, freq="h")
    weather = pd.DataFrame({"time": times, "wind (m/s)": 10, "wave height (m)": 1})
    weather.to_csv("sea.csv", index=False)
    curve = {"rated_kw": 1000, "cut_in_ms": 3, "rated_ms": 9, "cut_out_ms": 25}
    lift = {"rate_per_year": 0, "hours": 48, "technicians": 2, "vessel": "crane", "parts": 500}
    return {
        "model": "farm",
        "turbines": 1,
        "years": days / 365,
        "site": {"weather": "sea.csv", "power_curve": curve, "price_per_mwh": 100},
        "distance_km": 50,
        "technicians": {"count": 10, "cost_per_year": 0},
        "vessels": {"crane": CRANE},
        "components": [lift | {"name": f"part {k}"} | part for k, part in enumerate(components)],
    } | keys


def totals_if_all_is_broken(farm, rule, changes=()):
    """The amounts of the whole horizon, in an episode that starts with every part failed."""
    problem = problem_of(farm, changes)
    problem.start.units["has_failed"] = True
    problem.start.units["ready"] = problem.params.tasks["lead_hours"][problem.params.units["task"]]
    batch, policy = batch_of(problem, 1), problem.rule(rule, {})
    problem.advance(batch, policy, problem.steps)
    amounts = batch.ledger[:, 0] * problem.steps / 365
    totals = dict(zip(problem.parts + problem.indicators, amounts, strict=True))
    return totals | {"cost": amounts[: len(problem.parts)].sum()}


def every_cost(**changes):
    """Eight floating turbines that have each kind of cost, and are often towed."""
    charter = {"lead_days": 5, "days": 12, "fee": 9000, "retainer_per_year": 5000}
    tugs = {"kind": "tug", "speed_kmh": 20, "tow_speed_kmh": 8, "wave_m": 2.5, "day_rate": 9000}
    boat = {"seats": 12, "speed_kmh": 40, "wave_m": 1.5, "day_rate": 2000, "cost_per_hour": 100}
    by_boat = {"hours": 6, "technicians": 2, "vessel": "boat", "parts": 1000}
    phases = [
        {"tow": "in", "vessel": "tugs"},
        {"name": "exchange", "hours": 20, "technicians": 4, "vessel": "port"},
        {"tow": "out", "vessel": "tugs"},
    ]
    return {
        "model": "farm",
        "episodes": 12,
        "years": 2.5,
        "first_year": 2030,
        "turbines": 8,
        "layout": {"spacing_km": 2, "per_string": 4},
        "site": str(ROOT / "configs/sites/reference-site.yaml"),
        "distance_km": 40,
        "technicians": {"count": 6, "cost_per_year": 80_000},
        "vessels": {"boat": boat, "tugs": tugs | {"charter": charter}},
        "port": {"berths": 1, "technicians": 8, "fee_per_day": 2000},
        "components": [
            by_boat | {"name": "trip", "rate_per_year": 5},
            by_boat | {"name": "pitch", "rate_per_year": 1, "derate": 0.3},
            by_boat | {"name": "cable fault", "rate_per_year": 0.3, "assets": ["cable"]},
            {"name": "bearing", "rate_per_year": 0.5, "parts": 9e4, "spares": 1, "phases": phases},
        ],
        "service": by_boat | {"hours": 30},
        "holding_rate": 0.1,
        "fixed_costs": {"insurance": 100_000},
        "escalation": 0.03,
    } | changes


@pytest.fixture(scope="module")
def discounted():
    return wtmaint.evaluate(every_cost(discount_rate=0.07, continues=True), "on-failure")


@pytest.fixture(scope="module")
def plain():
    return wtmaint.evaluate(every_cost(), "on-failure")


def test_the_tables_add_up_to_the_summary(discounted):
    row, tables = discounted.iloc[0], discounted.tables
    sums = {
        "by_component": ["parts_cost", "lost_revenue", *(f"downtime_{c}" for c in CAUSES)],
        "by_vessel": ["vessel_cost", "charter_fees", "sailing_cost"],
        "by_turbine": ["parts_cost", "lost_revenue"],
    }
    for stem, columns in sums.items():
        assert tables[stem][columns].sum().tolist() == pytest.approx(row[columns].tolist())
        assert set(tables[stem]["unit"]) == {row["unit"]}
    assert row["unit"].endswith("in present value")
    assert tables["by_turbine"]["failures"].sum() == pytest.approx(row["failures"])
    turbines = tables["by_turbine"].query("kind == 'turbine'")
    assert turbines["time_availability"].mean() == pytest.approx(row["time_availability"])
    waits = tables["by_cause"].set_index("cause")["downtime"]
    assert waits[CAUSES].tolist() == pytest.approx([row[f"downtime_{c}"] for c in CAUSES])

    opex = row[["direct_cost", "sailing_cost", "port_cost", "stock_cost", "fixed_cost"]]
    assert (opex > 0).all()
    assert opex.sum() == pytest.approx(row["opex"])
    parts = row[["opex", "lost_revenue", "service_backlog", "left_broken"]]
    assert parts.sum() == pytest.approx(row["mean"])
    each = tables["indicators"][["time_availability", "energy_availability", "opex"]]
    assert len(each) == 12
    assert each.mean().tolist() == pytest.approx(row[each.columns].tolist())


def test_the_years_are_undiscounted_and_add_up(plain, discounted):
    yearly = plain.tables["yearly"]
    assert list(yearly) == ["policy", "year", "metric", "mean", "p10", "p50", "p90"]
    assert yearly["metric"].tolist() == 3 * METRICS
    assert yearly["year"].unique().tolist() == [2030, 2031, 2032]
    pd.testing.assert_frame_equal(yearly, discounted.tables["yearly"])
    per_year = yearly.groupby("metric")["mean"].sum() / (912 / 365)
    for metric in ("opex", "lost_revenue", "energy_mwh"):
        assert per_year[metric] == pytest.approx(plain[metric][0])
    percents = yearly.query("metric == 'time_availability'")["mean"]
    mean = np.average(percents, weights=[365, 365, 182])
    assert mean == pytest.approx(plain["time_availability"][0])
    assert discounted["opex"][0] < discounted["undiscounted_opex"][0]
    assert discounted["opex_per_mwh"][0] == pytest.approx(per_year["opex"] / per_year["energy_mwh"])
    assert "only 182 days" in str(plain.notes)


def test_unit_costs_and_a_partial_year_by_hand():
    farm = calm_farm({}, days=438, turbines=2, fixed_costs={"base": 87_600}, escalation=0.5)
    results = wtmaint.evaluate(farm, "on-failure", episodes=2)
    bills = (87_600 + 0.2 * 1.5 * 87_600) / 1.2
    assert results["opex_per_kw"][0] == pytest.approx(bills / 2000)
    assert results["opex_per_mwh"][0] == pytest.approx(bills / (2 * 8760))
    opex = results.tables["yearly"].query("metric == 'opex'")
    assert opex[["year", "p50"]].to_numpy().ravel() == pytest.approx([1, 87_600, 2, 26_280])
    lenders = results.tables["lenders"].set_index("metric")
    assert lenders.loc["energy_mwh", "lenders_p90"] == pytest.approx(2 * 8760)


def test_a_lenders_p90_is_bettered_in_nine_years_of_ten():
    results = wtmaint.evaluate("farm/reference", "on-failure", set={"years": 1}, episodes=50)
    years = results.tables["indicators"]
    p90 = results.tables["lenders"].set_index("metric")["lenders_p90"]
    assert (years["time_availability"] > p90["time_availability"]).sum() == 45
    assert (years["opex"] < p90["opex"]).sum() == 45
    (said,) = [note for note in results.notes if "nine years of ten" in note]
    assert f"{p90['time_availability']:.1f}%" in said
    assert f"OPEX of {rounded(p90['opex'])} GBP" in said


@pytest.mark.slow
def test_threads_change_no_digit_and_the_cap_leaves_the_means(monkeypatch):
    def run(episodes, threads):
        changes = SHORT["farm"] | {"episodes": episodes}
        return wtmaint.evaluate("farm/reference", "on-failure", set=changes, threads=threads)

    alone, together = run(1500, 1), run(1500, 3)
    for stem, table in alone.tables.items():
        pd.testing.assert_frame_equal(table, together.tables[stem], check_exact=True)
    few = run(700, 1).tables["yearly"]
    monkeypatch.setattr(remarks, "_YEARS_IN_PERCENTILES", 700)
    capped = run(1500, 1)
    assert capped.tables["yearly"]["p90"].tolist() == few["p90"].tolist()
    assert capped.tables["yearly"]["mean"].tolist() == alone.tables["yearly"]["mean"].tolist()
    assert "first 700 episodes" in str(capped.notes)


@pytest.mark.parametrize(
    ("components", "changes", "charge"),
    [
        # The parts, one charter, and 5 days of its lead time and 48 hours of work.
        ([{}], {}, 500 + 10_007 + 100 * 168),
        ([{"derate": 0.25}], {}, 500 + 10_007 + 100 * (0.25 * 120 + 48)),
        ([{"parts_lead_days": 50}], {}, 500 + 10_007 + 100 * (240 + 48)),
        # The second turbine waits for the first, but one turbine stands only once.
        ([{}], {"turbines": 2}, 1000 + 10_007 + 100 * (168 + 216)),
        ([{}, {}], {}, 1000 + 10_007 + 100 * 216),
        ([{"hours": 100}], {"turbines": 3}, 1500 + 20_014 + 100 * (220 + 320 + 420)),
        # The horizon ends with 9 February, and the crane's season begins after 19 more days.
        ([{}], {"vessels.crane.months": "3..9"}, 500 + 10_007 + 100 * (24 * 19 + 48)),
        # A lead time of 15 days leaves 5 between two charters of 10.
        ([{"hours": 288}], {"vessels.crane.charter.lead_days": 15}, 500 + 20_014 + 2400 * 32),
        ([{}], {"escalation": 0.1, "years": 1}, 1.1 * (500 + 10_007) + 100 * 168),
        ([{}], {"discount_rate": 0.1, "years": 1}, (500 + 10_007 + 100 * 168) / 1.1),
    ],
)
def test_what_is_left_broken_costs_its_repair(components, changes, charge):
    farm = calm_farm(*components)
    ends = totals_if_all_is_broken(farm, "never", changes)
    goes_on = totals_if_all_is_broken(farm | {"continues": True}, "never", changes)
    assert [ends["left_broken"], ends["uncharged_repairs"]] == pytest.approx([0, charge])
    assert [goes_on["left_broken"], goes_on["uncharged_repairs"]] == pytest.approx([charge, 0])
    assert goes_on["cost"] == pytest.approx(ends["cost"] + charge)


def test_a_tow_that_is_left_undone_costs_its_voyages_and_its_days_in_port():
    phases = [
        {"tow": "in", "vessel": "tug"},
        {"hours": 48, "vessel": "port"},
        {"tow": "out", "vessel": "tug"},
    ]
    tug = {"kind": "tug", "speed_kmh": 25, "tow_speed_kmh": 5, "cost_per_hour": 3, "day_rate": 1000}
    farm = calm_farm(
        {"phases": phases, "hours": None, "vessel": None},
        vessels={"tug": tug | {"charter": {"lead_days": 5, "days": 2}}},
        port={"technicians": 2, "fee_per_day": 60, "shift": {"start": 0, "end": 24}},
    )
    # Two voyages of 2 hours, two tows of 10, and 48 hours in port need two charters, 3 days apart.
    bills = 500 + 3 * 24 + 2 * 60 + 4 * 1000
    charge = totals_if_all_is_broken(farm, "never")["uncharged_repairs"]
    assert charge == pytest.approx(bills + 100 * (120 + 72 + 72))


@pytest.mark.parametrize("days", [4, 5, 6, 8, 16])
@pytest.mark.parametrize(
    ("hours", "changes"),
    [
        (48, {"turbines": 2}),
        (288, {"vessels.crane.charter.finish_job": True}),
    ],
)
def test_a_farm_that_continues_costs_the_same_wherever_its_horizon_falls(days, hours, changes):
    def cost(days):
        farm = calm_farm({"hours": hours}, days=days, continues=True)
        return totals_if_all_is_broken(farm, "on-failure", changes)["cost"]

    assert cost(days) == pytest.approx(cost(40))


@pytest.mark.slow
def test_neglect_that_wins_by_a_short_horizon_is_pointed_out():
    def run(days, **keys):
        farm = calm_farm({"rate_per_year": 20, "parts": 70_000}, days=days, **keys)
        return wtmaint.evaluate(farm, ["never", "on-failure"], episodes=40)

    short = run(30)
    assert short.finding.startswith("Doing without charters")
    assert "may not deserve its place" in short.finding
    assert "`continues: true`" in str(short.notes)
    assert "`continues" not in str(run(30, continues=True).notes)
    usual = wtmaint.evaluate("farm/wearing", ["never", "on-failure"], episodes=10)
    assert "`continues" not in str(usual.notes)


@pytest.mark.parametrize(
    ("owed", "said"),
    [
        ([50, 10], "never costs the least only because the horizon is short"),
        ([50, 10], "on-failure would then cost 20 less"),
        ([18, 10], "flatters never"),
        ([12, 10], None),
    ],
)
def test_a_win_is_put_down_to_the_horizon_only_if_the_charge_would_undo_it(owed, said):
    rows = {"policy": ["never", "on-failure"], "mean": [100, 120], "uncharged_repairs": owed}
    summary = pd.DataFrame(rows | {"objective": "cost", "unit": "EUR/year", "exact": np.nan})
    cautions = wtmaint.load("farm/reference").ranking_cautions(summary)
    assert said in cautions[0] if said else not cautions


@pytest.mark.parametrize("factor", [1, 1.2])
def test_undone_service_is_called_harmless_only_without_an_overdue_factor(factor):
    farm = wtmaint.load("farm/reference", {"service.overdue_factor": factor})
    (caution,) = farm.cautions({"policy": "never", "service_done": 0})
    assert ("causes no failures" in caution) == (factor == 1)


def test_the_terminal_leads_with_an_operators_figures_and_has_no_lines_of_zero(cli):
    out = cli(f"simulate farm/reference {flags(SHORT['farm'])} --episodes 5 --no-figures").out
    titles = out.partition("\n---")[0]
    assert all(title in titles for title in ("availability", "OPEX", "lost revenue"))
    assert "opex_per_mwh" in out
    assert "port_cost" not in out


def test_the_figures_show_each_cost_each_tow_and_the_whole_years(discounted):
    def labels(name):
        (legend,) = CHARTS[name].draw(discounted.tables).legends
        return {text.get_text() for text in legend.get_texts()}

    assert {"fixed cost", "port cost", "stock cost", "sailing cost"} < labels("costs")
    bars = CHARTS["costs"].draw(discounted.tables).axes[0].patches
    assert sum(bar.get_width() for bar in bars) == pytest.approx(discounted["mean"][0])
    assert {"tow", "on charter", "turbine in port"} < labels("vessels")
    assert labels("layout") == {"cable", "substation"}
    line = CHARTS["years"].draw(discounted.tables).axes[0].lines[0]
    assert line.get_xdata().tolist() == [2030, 2031]


@pytest.mark.slow
def test_the_map_names_a_worst_turbine_only_if_it_is_no_chance():
    def title(part, **keys):
        job = {"rate_per_year": 5, "vessel": "none", "technicians": 0} | part
        farm = calm_farm(job, days=365, turbines=6, **keys)
        figure = CHARTS["layout"].draw(wtmaint.evaluate(farm, "never", episodes=200).tables)
        return figure and figure.get_suptitle().replace("\n", " ")

    string = {"spacing_km": 1, "per_string": 6}
    assert "no turbine's availability can be told" in title({}, layout=string)
    assert "% at T6 to" in title({"assets": ["array cable"]}, layout=string)
    assert title({}) is None
    assert title({}, layout=[{"name": f"T{k}"} for k in range(6)]) is None


def test_a_farm_without_any_work_has_its_figures():
    farm = calm_farm(days=730, layout={"spacing_km": 1, "per_string": 1})
    tables = wtmaint.evaluate(farm, "on-failure", episodes=1).tables
    drawn = {name for name, chart in CHARTS.items() if chart.draw(tables)}
    assert CHARTS.keys() - drawn == {"components", "condition", "vessels"}
