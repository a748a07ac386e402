"""`optimize` against the whole grid, and the time and memory of a large search."""

import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

import wtmaint
from benchmarks.measuring import Figure, benchmark, command, with_peak_memory
from wtmaint.sites.years import hourly_years

_FARM = "farm/reference"
_FLEETS = {"vessels.ctv.count": "1..6", "technicians.count": "10..40:5"}
_CHARTERS = {"vessels.hlv.charter.days": "7..35:7"}
_SEEDS = range(10)
_OTHER_SEED = 100
_CONTENDERS = 8
SIX_KEYS = (
    "optimize farm/far-offshore --policy batch --vary vessels.sov.technicians=8..32 "
    "--vary technicians.count=6..18 --vary vessels.heli.count=0..2 "
    "--vary vessels.launch.count=0..3 --vary components.gearbox.spares=0..6 "
    "--vary vessels.jack-up.charter.days=3..30"
)


@benchmark
def manuals_grid(scratch: Path) -> Iterator[Figure]:
    yield from _against_the_grid(_FLEETS, {}, episodes=500)


@benchmark
def large_grid(scratch: Path) -> Iterator[Figure]:
    """Three years of the farm, in three of its years of weather, which makes a cell cheap."""
    years = hourly_years(wtmaint.load(_FARM).site)
    weather = pd.DataFrame({"wind_ms": years.wind[:3].ravel(), "wave_m": years.wave[:3].ravel()})
    weather["time"] = pd.date_range("2021-01-01", periods=len(weather), freq="h")
    weather.to_csv(scratch / "weather.csv", index=False)
    shorter = {"years": 3, "site.climate": None, "site.weather": str(scratch / "weather.csv")}
    yield from _against_the_grid(_FLEETS | _CHARTERS, shorter, episodes=1500)


@benchmark
def six_keys(scratch: Path) -> Iterator[Figure]:
    """The whole command, with its default budget."""
    start = time.perf_counter()
    _, peak = with_peak_memory(command(f"{SIX_KEYS} --threads 2"))
    seconds = time.perf_counter() - start
    yield Figure("farm/far-offshore: `optimize` of six keys and a rule", seconds, "s", 600)
    yield Figure("farm/far-offshore: its peak memory", peak, "GB", 1)


def _against_the_grid(
    vary: dict[str, str], changes: dict[str, Any], episodes: int
) -> Iterator[Figure]:
    """Judge the search's own favourite, to which the scoring of its shortlist adds nothing.

    The truth comes from another seed. A short sweep finds the best cells, and these and the
    favourites then play `episodes` futures.
    """
    shared: dict[str, Any] = {"set": changes, "figures": False}
    grid = wtmaint.sweep(_FARM, vary, "on-failure", seed=_OTHER_SEED, episodes=20, **shared)
    whole = len(grid) * wtmaint.load(_FARM, changes).episodes
    favourites = []
    spent = []
    for seed in _SEEDS:
        found = wtmaint.optimize(
            _FARM, vary, "on-failure", budget=whole // 10, seed=seed, episodes=2, **shared
        )
        favourites.append(tuple(found.sort_values("search_rank")[list(vary)].to_numpy()[0]))
        spent.append(found.tables["trials"]["episodes"].sum())

    def cost(cell: tuple[int, ...]) -> float:
        keys = changes | dict(zip(vary, map(int, cell), strict=True))
        played = wtmaint.evaluate(
            _FARM, "on-failure", set=keys, seed=_OTHER_SEED, episodes=episodes, figures=False
        )
        return float(played["mean"][0])

    contenders = map(tuple, grid.nsmallest(_CONTENDERS, "mean")[list(vary)].to_numpy())
    costs = {cell: cost(cell) for cell in {*contenders, *favourites}}
    losses = [100 * (costs[cell] / min(costs.values()) - 1) for cell in favourites]
    name = f"`optimize` on {len(grid)} cells"
    hits = sum(loss <= 0.3 for loss in losses)
    yield Figure(f"{name}: seeds of 10 within 0.3% of the best", hits, "", at_least=9)
    yield Figure(f"{name}: the largest loss", max(losses), "%")
    yield Figure(f"{name}: the most of the grid's episodes", 100 * max(spent) / whole, "%", 10)
