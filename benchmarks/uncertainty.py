"""Uncertain inputs: how often a fit's interval holds the truth, and the wait for `sensitivity`."""

import json
import resource
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import wtmaint
from benchmarks.measuring import Figure, benchmark, command, on_all_cores, with_peak_memory
from wtmaint.sites.years import hourly_years

Keys = dict[str, Any]

FARMS = 200
_CURVE = {"rated_kw": 5000, "cut_in_ms": 3, "rated_ms": 12, "cut_out_ms": 25}


def _turbines(life: Keys) -> Keys:
    """Twenty turbines of the model `grouping`, with as few episodes as a `farm` gets."""
    scenario = {"model": "grouping", "turbines": 20, "years": 6, "episodes": 200, "setup_cost": 30}
    scenario |= {"preventive": {"cost": 10}, "corrective": {"cost": 50}}
    return scenario | {"life": life, "start": "new"}


def _whole_farm(weather: Path, life: Keys) -> Keys:
    """Twenty turbines of the model `farm`, whose gearboxes wait for a chartered crane."""
    charter = {"lead_days": 30, "days": 10, "fee": 300_000, "finish_job": True}
    crane = {"day_rate": 100_000, "around_the_clock": True, "wave_m": 2, "charter": charter}
    gearbox = {"name": "gearbox", "life": life, "hours": 48, "technicians": 4, "vessel": "crane"}
    return {
        "model": "farm",
        "turbines": 20,
        "years": 6,
        "site": {"weather": str(weather), "power_curve": _CURVE, "price_per_mwh": 80},
        "distance_km": 30,
        "technicians": {"count": 4},
        "vessels": {"crane": crane},
        "components": [gearbox | {"parts": 800_000}],
    }


def _year_of_weather(path: Path) -> Path:
    """One year makes each draw quick to prepare."""
    wind, wave = (years[0] for years in hourly_years(wtmaint.load("farm/far-offshore").site))
    times = pd.date_range("2021-01-01", periods=len(wind), freq="h")
    pd.DataFrame({"time": times, "wind_ms": wind, "wave_m": wave}).to_csv(path, index=False)
    return path


def _trial(
    scratch: Path, farm: Callable[[Keys], Keys], key: str, policy: str, number: int
) -> tuple[bool, int]:
    """Whether one made-up farm's interval holds its true mean cost, and the failures of its fit.

    Its records are the first lives of 30 parts, until about half of those have failed.
    """
    random = np.random.default_rng(number)
    shape = random.uniform(1, 4)
    scale = random.uniform(3, 10)
    watched = scale * random.uniform(0.7, 1)
    lives = scale * random.weibull(shape, 30)
    ages = pd.DataFrame({"years": lives.clip(max=watched), "status": 1 * (lives < watched)})
    records = scratch / f"ages-{number}.csv"
    ages.to_csv(records, index=False)
    fit = wtmaint.fit(records, runs_dir=scratch, figures=False)

    fitted = farm({"fit": str(fit.folder)}) | {"uncertain": {key: "fit"}, "seed": number}
    believed = wtmaint.evaluate(fitted, policy, threads=1).iloc[0]
    true = farm({"shape": shape, "scale_years": scale}) | {"seed": FARMS + number}
    truth = wtmaint.evaluate(true, policy, episodes=500, threads=1)["mean"][0]
    return believed["inputs_p5"] <= truth <= believed["inputs_p95"], int(ages["status"].sum())


def _coverage(model: str, trial: Callable[[int], tuple[bool, int]]) -> Iterator[Figure]:
    held, failures = np.transpose(on_all_cores(trial, range(FARMS)))
    yield Figure(f"{model}: failures in a made-up fit, the median", np.median(failures), "")
    what = f"{model}: 90% intervals that hold the true cost, of {FARMS}"
    yield Figure(what, 100 * held.mean(), "%", at_least=85, at_most=95)


@benchmark
def coverage_of_grouping(scratch: Path) -> Iterator[Figure]:
    return _coverage("grouping", partial(_trial, scratch, _turbines, "life", "never"))


@benchmark
def coverage_of_farm(scratch: Path) -> Iterator[Figure]:
    farm = partial(_whole_farm, _year_of_weather(scratch / "weather.csv"))
    key = "components.gearbox.life"
    return _coverage("farm", partial(_trial, scratch, farm, key, "on-failure"))


def _thirty_inputs() -> Keys:
    keys = {
        "components.remote reset": ["rate_per_year", "hours"],
        "components.minor repair": ["rate_per_year", "hours", "parts"],
        "components.major repair": ["rate_per_year", "hours", "parts"],
        "components.gearbox": ["life", "hours", "parts", "parts_lead_days"],
        "components.generator": ["rate_per_year", "parts", "parts_lead_days"],
        "components.blade or bearing": ["rate_per_year", "parts"],
        "components.cable fault": ["rate_per_year", "hours"],
        "service.annual": ["hours", "parts"],
        "vessels.sov": ["day_rate", "transfer_hours"],
        "vessels.heli": ["cost_per_hour"],
        "vessels.jack-up": ["day_rate", "charter.fee", "charter.lead_days"],
        "technicians": ["cost_per_year"],
        "fixed_costs": ["insurance"],
        "site": ["price_per_mwh"],
    }
    factor = {"times": {"low": 0.8, "high": 1.25}}
    return {f"{section}.{key}": factor for section, own in keys.items() for key in own}


@benchmark
def thirty_inputs(scratch: Path) -> Iterator[Figure]:
    """The whole command with its defaults, figures and report, once its kernels are compiled."""
    wtmaint.evaluate("farm/far-offshore", "on-failure", episodes=1, figures=False)
    inputs = _thirty_inputs()
    path = scratch / "uncertain.yaml"
    path.write_text(json.dumps({"extends": "farm/far-offshore", "uncertain": inputs}))
    start = time.perf_counter()
    cpu_before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    _, peak = with_peak_memory(command(f"sensitivity {path} --threads 2"))
    cpu = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - cpu_before
    what = f"sensitivity, {len(inputs)} inputs of farm/far-offshore"
    yield Figure(f"{what}, two threads", time.perf_counter() - start, "s", 120)
    yield Figure(f"{what}, CPU time", cpu, "s")
    yield Figure(f"{what}, peak memory", peak, "GB", 1)
