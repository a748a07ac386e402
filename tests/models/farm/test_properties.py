"""What holds on any farm, checked against its events, its ledger and the weather itself."""

import copy
import math
import pickle

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tests.helpers import batch_of, problem_of
from tests.models.farm.by_hand import RENEWING, play_days, with_times, write_weather
from tests.models.farm.random_farms import WAVES, WINDS, farms
from wtmaint.engine.montecarlo import first_scored_keys, play
from wtmaint.models.farm.records import REPAIR, SERVICE
from wtmaint.models.farm.seasons import in_season
from wtmaint.models.farm.state import CAUSES
from wtmaint.numerics.keys import Stream
from wtmaint.sites.series import MONTH_OF_DAY

pytestmark = pytest.mark.slow
TINY = 1e-6
# Shrinking one of these farms takes many minutes.
without_shrinking = settings(phases=[Phase.generate])
# The first plays farms without warnings or blades.
under_each_rule = pytest.mark.parametrize("rule", ["seasonal", "on-alarm", "campaign"])


def any_farm(data, rule, days, **changes):
    keys = data.draw(farms(has_condition=rule != "seasonal")) | changes
    site = keys["site"] | {"weather": write_weather("sea.csv", WINDS, WAVES)}
    problem = problem_of(keys | {"site": site, "years": days / 365})
    if rule == "seasonal":
        return problem, problem.rule(rule, RENEWING | {"renew": 60})
    short_margins = {f"part_{number}.margin_days": 5 for number in range(4)}
    return problem, problem.rule(rule, short_margins)


@under_each_rule
@settings(without_shrinking, max_examples=10)
@given(st.data())
def test_any_farm_keeps_its_books_its_limits_and_uses_nothing_twice(rule, data):
    problem, policy = any_farm(data, rule, days=400)
    scenario, batch = problem.scenario, batch_of(problem, 1)
    play_days(problem, batch, policy, problem.steps)
    log = problem.trace(policy, first_scored_keys(problem, 1))["events"]
    visits = with_times(log).astype({"technicians": int, "second_job": bool, "finished": bool})
    failures = log.query("event == 'failure'").eval("start = 24 * day + from_hour")
    assert len(visits) + len(failures)

    check_costs(problem, batch, log)
    check_counts(problem, batch, log)
    check_downtime(problem, batch)
    check_people(scenario, visits)
    check_seats_and_vessels(scenario, visits)
    check_days_at_hand(scenario, visits, log)
    check_assets_and_berths(scenario, visits, failures)
    check_spares(scenario, visits, log)
    check_weather(scenario, visits, failures)


def check_costs(problem, batch, log):
    farm, years = batch.farms, problem.steps / 365
    found = dict(zip((*problem.parts, *problem.indicators), batch.ledger[:, 0], strict=True))
    assert min(found.values()) > -TINY
    objective = batch.ledger[: len(problem.parts)].sum()
    rest = found["lost_revenue"] + found["service_backlog"]
    assert objective == pytest.approx(found["opex"] + rest)
    retainers = problem.params.calendar["retainers"][0] * (365 + 35 * 1.1) / years
    breakdowns = {
        "opex": [farm.years["opex"] / years],
        "lost_revenue": [
            farm.years["lost_revenue"] / years,
            farm.tasks["lost_revenue"],
            farm.assets["lost_revenue"],
        ],
        "parts_cost": [
            farm.tasks["parts_cost"],
            farm.assets["parts_cost"],
            log.dropna(subset="craft")["cost"] / years,
        ],
        "vessel_cost": [farm.fleet["hire_cost"]],
        "charter_fees": [np.append(farm.fleet["fees"], retainers)],
        "sailing_cost": [
            farm.fleet["sailing_cost"],
        ],
    }
    for name, ways in breakdowns.items():
        for amounts in ways:
            assert amounts.sum() == pytest.approx(found[name], abs=TINY), name
            assert not (amounts < -TINY).any(), name
    for number, name in enumerate(problem.scenario.vessels):
        fleet = farm.fleet[0, number]
        assert fleet["hours_under_way"] <= fleet["hours_at_sea"] + TINY, name
        if name in problem.scenario.chartered:
            logged = log[(log["vessel"] == name) & log["craft"].isna()]["cost"].sum()
            assert logged / years == pytest.approx(fleet["hire_cost"] + fleet["fees"])


def check_counts(problem, batch, log):
    """The ledger counts what the events show. Nothing is found or checked without a cause."""
    totals = batch.ledger[len(problem.parts) :, 0] * problem.steps / 365
    found = dict(zip(problem.indicators, totals, strict=True))
    paid = log[log["craft"].isna() | (log["cost"] > 0)]["event"].value_counts()
    for name, event in {
        "failures": "failure",
        "defects_found": "defect",
        "false_alarms": "false alarm",
        "renewals": "renewal",
        "inspections": "inspection",
    }.items():
        assert found[name] == pytest.approx(paid.get(event, 0)), name
    assert paid.get("check", 0) <= paid.get("false alarm", 0)

    for part in problem.scenario.components:
        counts = log[(log["component"] == part.name) & (log["event"] == "defect")]
        assert part.is_watched or counts.empty
        if part.warning and not part.wears_out:
            renewals = log[log["component"] == part.name].query("event == 'renewal' and cost > 0")
            assert len(renewals) <= len(counts), part.name


def check_downtime(problem, batch):
    farm = batch.farms
    found = dict(zip(problem.indicators, batch.ledger[len(problem.parts) :, 0], strict=True))
    turbine_years = problem.scenario.turbines * problem.steps / 365
    by_cause = turbine_years * np.array([found[f"downtime_{cause}"] for cause in CAUSES])
    total = turbine_years * 87.6 * (100 - found["time_availability"])
    assert farm.tasks["downtime"][0].sum(axis=0) == pytest.approx(by_cause, abs=TINY)
    for hours in (
        by_cause,
        *(table["downtime"] for table in (farm.tasks, farm.assets, farm.years)),
    ):
        assert hours.sum() == pytest.approx(total, abs=TINY)
        assert hours.min() > -TINY
    assert farm.assets["downtime"].max() < 24 * problem.steps + TINY
    assert farm.assets["lost_energy"].sum() == pytest.approx(farm.years["lost_energy"].sum())


def at_once(starts, ends, amounts=1):
    """At the start of each span, the sum of the amounts of all the spans that are under way."""
    starts, ends = np.asarray(starts, float), np.asarray(ends, float)
    moments = starts[:, None] + TINY
    return (((starts < moments) & (moments < ends)) * np.asarray(amounts)).sum(axis=1)


def in_shifts(scenario, visits, name):
    """A vessel's visits, each with the number of its day's shift."""
    starts = [start for start, _ in scenario.shifts_of(scenario.vessels[name])]
    return visits.assign(shift=np.searchsorted(starts, visits["from_hour"], "right") - 1)


def check_people(scenario, visits):
    aboard = visits["vessel"].isin(["sov", "launch"])
    at_quay = visits["vessel"] == "port"
    ashore = visits[~aboard & ~at_quay]
    pool = np.array(scenario.technicians.by_month)[MONTH_OF_DAY[np.arange(scenario.days) % 365]]
    for own, people in [
        (ashore, pool[ashore["day"]]),
        (visits[at_quay], scenario.port.technicians),
    ]:
        assert (at_once(own["start"], own["end"], own["technicians"]) <= people).all()
    dropped = ashore.query("vessel in ('boat', 'heli') and not second_job")
    by_day = dropped.groupby("day")["technicians"].sum()
    assert (by_day <= pool[by_day.index]).all()

    sov = scenario.vessels["sov"]
    fresh = in_shifts(scenario, visits[aboard & ~visits["second_job"]], "sov")
    by_shift = fresh.groupby(["day", "shift"])["technicians"].sum()
    assert (by_shift <= sov.count * math.ceil(sov.technicians / (sov.shifts or 1))).all()
    assert (by_shift.groupby("day").sum() <= sov.count * sov.technicians).all()


def check_seats_and_vessels(scenario, visits):
    for (name, craft), own in visits.query("vessel not in ('none', 'port')").groupby(
        ["vessel", "craft"]
    ):
        vessel = scenario.vessels[name]
        assert 1 <= craft <= vessel.count
        if not vessel.drops_teams:
            assert (at_once(own["start"], own["end"]) <= 1).all(), name
            continue
        fresh = in_shifts(scenario, own[~own["second_job"]], name)
        teams = fresh.groupby(["day", "shift"])["technicians"]
        assert teams.sum().max() <= (vessel.seats or math.inf) * (vessel.flights or 1), name
        assert teams.size().max() <= (vessel.teams or math.inf), name
        at_work = at_once(own["start"], own["end"], own["technicians"])
        assert (at_work <= fresh.groupby("day")["technicians"].sum()[own["day"]]).all(), name


def check_days_at_hand(scenario, visits, log):
    """A vessel works only in its shifts, and on the days of its season or its charters."""
    days = np.arange(scenario.days)
    for name, own in visits.query("vessel not in ('none', 'port')").groupby("vessel"):
        vessel = scenario.vessels[name]
        hired_as = vessel.mother or name
        hired = scenario.vessels[hired_as]
        hires = log[log["vessel"] == hired_as]
        at_hand = in_season(days, hired.months, hired.dates)
        if hired.charter:
            since = days[:, None] - hires.query("event == 'charter'")["day"].to_numpy()
            on_charter = ((since >= 0) & (since < hired.charter.days)).sum(axis=1)
            assert (on_charter <= at_hand).all(), name
            at_hand = on_charter > 0
        at_hand[hires.query("event == 'extension'")["day"]] = True
        assert at_hand[own["day"]].all(), name

        shifts = np.array(scenario.shifts_of(vessel))[in_shifts(scenario, own, name)["shift"]]
        transit = scenario.distance_km / vessel.speed_kmh if vessel.is_boat else 0
        way_back = transit if vessel.drops_teams else 0
        assert (own["from_hour"] > shifts[:, 0] + transit - TINY).all(), name
        assert (own["until_hour"] < shifts[:, 1] - way_back + TINY).all(), name
        if call := hired.port_call:
            calls, since = divmod(own["start"], 24 * call.every_days)
            assert (since[calls > 0] > call.hours + 2 * scenario.distance_km / 20 - TINY).all()


def phases_of(scenario, visits):
    """The phase of the scenario that each visit is for."""
    parts = scenario.components
    jobs = {
        **{("repair", part.name, 0): part for part in (*parts, *scenario.shared_assets)},
        **{("renewal", part.name, 0): part.renewal for part in parts},
        **{("renewal", p.name, k): job for p in parts for k, job in enumerate(p.blade_repairs, 1)},
        **{("check", part.name, 0): scenario.false_alarm_visit(part) for part in parts},
        **{("service", service.name, 0): service for service in scenario.services},
        **{("inspection", look.name, 0): look for look in scenario.inspections},
    }
    keys = visits[["event", "component", "severity", "phase"]].fillna({"severity": 0, "phase": ""})
    return [
        next(step for step in jobs[tuple(job)].steps if (step.name or "") == name)
        for *job, name in keys.itertuples(index=False)
    ]


def check_assets_and_berths(scenario, visits, failures):
    """An asset has one team at a time, and cannot fail meanwhile. Only the port works in port."""
    visits = visits.assign(tow=[phase.tow for phase in phases_of(scenario, visits)])
    berths = []
    for name, own in visits.groupby("asset"):
        on_site = own[own["vessel"] != "none"]
        assert (at_once(on_site["start"], on_site["end"]) <= 1).all()
        failed = failures[failures["asset"] == name]["start"].to_numpy()[:, None]
        assert not (
            (own["start"].to_numpy() + TINY < failed) & (failed < own["end"].to_numpy())
        ).any()

        tows_in = own[own["tow"] == "in"]
        tows_out = own[own["tow"] == "out"]
        arrivals = tows_in[tows_in["finished"]]
        for left_site, arrived in zip(arrivals["start"], arrivals["end"], strict=True):
            leaves = min(tows_out["start"][tows_out["start"] > left_site], default=math.inf)
            berths.append((left_site, leaves))
            meanwhile = on_site[on_site["start"].between(arrived - TINY, leaves - TINY)]
            assert (meanwhile["vessel"] == "port").all()
            on_site = on_site.drop(meanwhile.index)
        assert not (on_site["vessel"] == "port").any()
    assert (at_once(*np.reshape(berths, (-1, 2)).T) <= scenario.port.berths).all()


def check_spares(scenario, visits, log):
    """With S spares, the k-th part to be fitted was ordered at failure or finding k - S, or later.

    A renewal for a part's age takes none from the stock.
    """
    causes = log.query("event in ('failure', 'defect')").eval("start = 24 * day + from_hour")
    for_defects = [p.name for p in scenario.components if p.warning and not p.wears_out]
    takes_part = (visits["event"] == "repair") | (
        (visits["event"] == "renewal") & visits["component"].isin(for_defects)
    )
    parts = (*scenario.components, *scenario.shared_assets)
    for owner in (part for part in parts if not part.stock):
        users = [part.name for part in parts if owner.name in (part.name, part.stock)]
        ordered = np.sort(causes[causes["component"].isin(users)]["start"])
        arrivals = np.append(np.zeros(owner.spares), ordered + 24 * owner.parts_lead_days)
        fitted = visits[takes_part & visits["component"].isin(users)].query("cost > 0")
        assert len(fitted) <= len(ordered)
        assert (fitted["start"] > arrivals[: len(fitted)] - TINY).all()


def check_weather(scenario, visits, failures):
    """The hours of work lie within all limits, and unbroken work goes on through midnight."""
    begun = set(zip(visits.asset, visits.component, visits.phase, visits.start, strict=True))
    failed = set(zip(failures.asset, failures.component, failures.day, strict=True))
    for visit, phase in zip(visits.itertuples(), phases_of(scenario, visits), strict=True):
        assert -TINY < visit.hours < visit.end - visit.start + TINY
        if visit.vessel in ("port", "none"):  # Work at the quay and remote work have no weather.
            continue
        vessel = scenario.vessels[visit.vessel]
        hours = np.arange(int(visit.start), math.ceil(visit.end))
        is_fair = np.ones(len(hours), bool)
        for limits in (phase, vessel):
            is_fair &= WINDS[hours % 8760] <= (limits.wind_ms or math.inf)
            if visit.vessel != "heli":
                is_fair &= WAVES[hours % 8760] <= (limits.wave_m or math.inf)
        shares = np.minimum(hours + 1, visit.end) - np.maximum(hours, visit.start)
        assert shares[is_fair].sum() > visit.hours - TINY, visit

        is_lift = scenario.unbroken_window and visit.vessel == "crane"
        is_unbroken = phase.tow or (is_lift if phase.unbroken is None else phase.unbroken)
        is_cancelled = (visit.asset, visit.component, visit.day) in failed
        is_over = visit.finished or visit.end == 24 * scenario.days or is_cancelled
        if (
            is_unbroken
            and visit.hours > 0
            and not is_over
            and not pool_shrinks(scenario, visit.day)
        ):
            assert (visit.asset, visit.component, visit.phase, visit.end) in begun, visit


def pool_shrinks(scenario, day):
    """Whether tomorrow begins a month with fewer technicians, so that work may lose its team."""
    today, tomorrow = MONTH_OF_DAY[[day % 365, (day + 1) % 365]]
    return scenario.technicians.by_month[tomorrow] < scenario.technicians.by_month[today]


@under_each_rule
@settings(without_shrinking, max_examples=4)
@given(st.data())
def test_stepping_a_copy_from_python_or_playing_on_threads_ends_as_the_kernel_does(rule, data):
    problem, policy = any_farm(data, rule, days=90, continues=True, discount_rate=0.05)
    batch = batch_of(problem, 2)
    play_days(problem, batch, policy, 30)
    twins = [copy.deepcopy(batch), pickle.loads(pickle.dumps(batch))]
    play_days(problem, batch, policy, 60)
    assert np.isfinite(batch.ledger).all()
    for twin in twins:
        for _ in range(60):
            twin.step(policy(twin.observation))
        np.testing.assert_array_equal(twin.ledger, batch.ledger)
    problem.chunk = 1
    on_threads = play(problem, policy, 2, Stream.SCORING, threads=2)
    np.testing.assert_array_equal(on_threads.parts.T, batch.ledger[: len(problem.parts)])


@under_each_rule
@settings(without_shrinking, max_examples=10)
@given(st.data())
def test_no_job_waits_for_ever_once_the_failures_stop(rule, data):
    """After 60 days, new parts never fail. All repairs, and the first year's services, get done."""
    problem, policy = any_farm(data, rule, days=12 * 365)
    batch = batch_of(problem, 2)
    tasks, kinds = batch.farms.tasks, problem.params.tasks["kind"]
    play_days(problem, batch, policy, 60)
    problem.params.terms["nothing_fails"] = True
    problem.params.erosion[:] = 0.0
    policy = problem.rule("on-failure", {})
    play_days(problem, batch, policy, 305)
    was_due = tasks["hours_due"][:, kinds == SERVICE]
    play_days(problem, batch, policy, 11 * 365)

    assert tasks["raised"][:, kinds == REPAIR].any()
    assert not batch.farms.units["faults"].any()
    assert (tasks["hours_done"][:, kinds == SERVICE] > was_due - TINY).all()
