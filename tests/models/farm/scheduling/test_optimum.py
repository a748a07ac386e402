"""`schedule` against brute force, and against an independent checker."""

from functools import cache
from itertools import product

import numpy as np
import pandas as pd
import pytest

from tests.helpers import write
from tests.models.farm.by_hand import BOAT, CRANE
from tests.models.farm.scheduling import checker
from tests.models.farm.scheduling.checker import DAY, broken_limits, job_of, minute_of
from tests.models.farm.scheduling.weeks import (
    CALM,
    GALE,
    LULL,
    REPAIR,
    RESET,
    ROUGH,
    WINDY,
    Week,
    day,
    fair_week,
    small_farm,
)

LEAK = {"name": "leak", "hours": 7, "technicians": 2, "vessel": "boat", "derate": 0.25}


def tiny_week(seed):
    """Three turbines for three days, or four for two, with too few seats or people for all."""
    random = np.random.default_rng(seed)
    turbines, days = ((3, 3), (4, 2))[seed % 2]
    boat = BOAT | {
        "count": int(random.integers(1, 3)),
        "seats": int(random.integers(3, 7)),
        "cost_per_hour": float(random.choice([0, 100, 600])),
    }
    farm = small_farm(
        [RESET, REPAIR, LEAK],
        vessels={"boat": boat},
        technicians={"count": int(random.integers(4, 8))},
    )
    kinds = (["reset"], ["repair"], ["leak"], ["service"], ["reset", "service"], ["repair", "leak"])
    orders = []
    for turbine in range(turbines):
        for job in kinds[random.integers(len(kinds))]:
            order = {"turbine": f"T{turbine + 1}", "job": job, "raised": day(-random.integers(9))}
            if random.random() < 0.4:
                order["due"] = day(random.integers(-2, 6))
            if random.random() < 0.2:
                order["parts_arrive"] = day(1)
            orders.append(order)
    wind = random.choice([WINDY, LULL], 8 * days, p=[0.7, 0.3]).repeat(3)
    wave = random.choice([CALM, ROUGH], days, p=[0.85, 0.15]).repeat(24)
    return Week(farm, orders, wind, wave)


def courses(week, orders, drops, today=0, work=None):
    """Every way through the days: each day's drop and team or None, and what it all costs."""
    work = work or [[] for _ in orders]
    if today == week.days:
        yield (), checker.turbine_cost(week, orders, work)
        return
    options = [(None, work)]
    for drop in range(drops if week.wave[24 * today] == CALM else 0):
        clock, pick_up = DAY * today + 510 + 30 * drop, DAY * today + 1050 - 30 * drop
        team = 0
        done = list(work)
        for k, order in enumerate(orders):
            left = checker.minutes_of(week.farm, order) - sum(b - a for a, b in work[k])
            is_ready = minute_of(order.get("parts_arrive", day(0))) <= clock
            if left and is_ready and clock < pick_up:
                done[k] = [*work[k], (clock, min(clock + left, pick_up))]
                clock = done[k][-1][1]
                team = max(team, job_of(week.farm, order)["technicians"])
                options.append(((drop, team), list(done)))
    for visit, done in options:
        for later, cost in courses(week, orders, drops, today + 1, done):
            yield (visit, *later), cost


def brute_force(week):
    """The least cost of all combinations of the turbines' courses, on all boats."""
    boat = week.farm["vessels"]["boat"]
    people = week.farm["technicians"]["count"]

    @cache
    def fuel(visits):
        visits = list(filter(None, visits))
        least = np.inf
        for boats in product(range(boat["count"]), repeat=len(visits)):
            seats = np.bincount(boats, [team for _, team in visits]) if visits else np.zeros(1)
            drops = {(number, drop) for number, (drop, _) in zip(boats, visits, strict=True)}
            if seats.max() <= boat["seats"] and seats.sum() <= people and len(drops) == len(visits):
                least = min(least, len(set(boats)) * checker.fuel_of(week.farm, boat))
        return least

    names = sorted({order["turbine"] for order in week.orders})
    own = [[order for order in week.orders if order["turbine"] == name] for name in names]
    teams = [min(job_of(week.farm, order)["technicians"] for order in each) for each in own]
    drops = int((np.cumsum(sorted(teams)) <= min(boat["seats"], people)).sum())
    return min(
        sum(cost for _, cost in plan) + sum(map(fuel, zip(*(v for v, _ in plan), strict=True)))
        for plan in product(*(list(courses(week, orders, drops)) for orders in own))
    )


@pytest.mark.parametrize("seed", range(16))
def test_a_small_plan_equals_brute_force(seed):
    week = tiny_week(seed)
    baseline, plan = week.plan().tables["summary"].itertuples()
    assert plan.mean == pytest.approx(brute_force(week))
    assert plan.bound == pytest.approx(plan.mean)
    assert plan.gain == pytest.approx(baseline.mean - plan.mean)


def mixed_week(seed):
    """Up to five kinds of vessel, with jobs of several phases, in changing weather."""
    random = np.random.default_rng(seed)

    def one_of(*values):
        return values[random.integers(len(values))]

    vessels = {
        "boat": BOAT | {"kind": "ctv", "count": one_of(1, 2), "seats": one_of(4, 7), "teams": 2},
        "crane": CRANE | {"kind": "crane"},
    }
    if seed % 2:
        field = {"speed_kmh": 20, "transfer_hours": 0.25}
        vessels["sov"] = field | {"kind": "sov", "technicians": 10, "shifts": 2, "wave_m": 3}
        vessels["launch"] = field | {"kind": "daughter", "mother": "sov", "seats": 3, "wave_m": 1.2}
    if seed % 3:
        vessels["heli"] = {"kind": "helicopter", "seats": 3, "flights": 2, "wind_ms": 20} | {
            "speed_kmh": 200,
            "transfer_hours": 0.1,
            "cost_per_hour": 200,
        }
    light = [name for name in vessels if name != "crane"]
    heavy = [name for name in light if name in ("boat", "sov")]
    phases = [
        {"name": "prepare", "hours": 3, "technicians": 2, "vessel": light},
        {"name": "lift", "hours": 7, "technicians": 4, "vessel": "crane"}
        | {"wind_ms": 12, "unbroken": True},
        {"name": "test", "hours": 2, "technicians": 3, "vessel": heavy},
    ]
    components = [
        RESET | {"vessel": light},
        REPAIR | {"vessel": heavy, "wind_ms": 15},
        {"name": "trip", "hours": 2, "vessel": "none"},
        {"name": "gearbox", "phases": phases},
    ]
    farm = small_farm(
        components,
        turbines=8,
        vessels=vessels,
        technicians={"count": one_of(5, 9)},
        part_shifts=one_of(True, False),
    )
    if seed % 4 < 2:
        rows = [f"T{k + 1},{x:.1f},{y:.1f}\n" for k, (x, y) in enumerate(9 * random.random((8, 2)))]
        farm["layout"] = str(write("layout.csv", "name,x_km,y_km\n" + "".join(rows)))

    jobs = ["gearbox", "trip", "repair", "repair", "service", "service", *["reset"] * 4]
    turbines = [*range(8), *random.choice(4, 2, replace=False)]
    orders = [
        {"id": f"wo{k}", "turbine": f"T{turbine + 1}", "job": job, "raised": day(-one_of(1, 2, 5))}
        | one_of({}, {}, {"due": day(1)}, {"parts_arrive": day(1)}, {"priority": 1})
        for k, (turbine, job) in enumerate(zip(turbines, jobs, strict=True))
    ]
    wind = random.choice([WINDY, LULL, GALE], 12, p=[0.6, 0.3, 0.1]).repeat(6)
    wave = random.choice([CALM, 2, ROUGH], 9, p=[0.75, 0.15, 0.1]).repeat(8)
    return Week(farm, orders, wind, wave, {"crane": range(one_of(0, 1), 3)})


@pytest.mark.parametrize(
    "seed", [0, 2, *(pytest.param(k, marks=pytest.mark.slow) for k in (1, *range(3, 12)))]
)
def test_a_random_plan_breaks_no_limit(seed):
    week = mixed_week(seed)
    tables = week.plan().tables
    assert len(tables["schedule"])
    assert broken_limits(week, tables["schedule"]) == set()
    baseline, plan = tables["summary"].itertuples()
    assert plan.bound <= plan.mean <= baseline.mean
    assert plan.finished + len(tables["left_over"]) == len(week.orders)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 3])
def test_a_plan_for_an_ensemble_breaks_no_limit_of_its_median(seed):
    week = mixed_week(seed)
    tables = week.plan(week.ensemble([week.wave, week.wave[::-1], week.wave])).tables
    assert broken_limits(week, tables["schedule"]) == set()
    assert tables["schedule"]["chance"].min() > 0.5
    assert tables["summary"]["gain"].iloc[-1] >= 0


def test_the_checker_finds_what_is_broken():
    orders = [("T1", "reset", {"id": "a"}), ("T2", "reset", {"id": "b"})]
    boat = BOAT | {"kind": "ctv", "seats": 4}
    week = fair_week(*orders, rough=[40], vessels={"boat": boat}, components=[RESET])
    schedule = week.plan().tables["schedule"]
    assert broken_limits(week, schedule) == set()

    def with_second(**cells):
        return pd.concat([schedule[:1], schedule[1:].assign(**cells)])

    assert broken_limits(week, with_second(date=day(1))) == {"weather"}
    assert broken_limits(week, with_second(technicians=3)) == {"seats"}
    assert broken_limits(week, with_second(technicians=1)) == {"team"}
    assert broken_limits(week, with_second(technicians=9)) == {"seats", "technicians"}
    assert broken_limits(week, with_second(vessel="boat 2")) == {"craft"}
    assert broken_limits(week, with_second(end="12:00")) == {"finishes"}
    assert broken_limits(week, with_second(start="08:40", end="12:40")) == {"the way between drops"}
    assert "shift" in broken_limits(week, with_second(start="14:00", end="18:00"))
