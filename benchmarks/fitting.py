"""Whether the intervals and the tests of `fit` hold their stated levels, over made-up farms."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

import wtmaint
from benchmarks.measuring import Figure, benchmark, on_all_cores
from tests.lifetimes.workorders import drawn, turbines

_FARMS = 100
_UNTIL = "2021-01-01"
_RATES = (0.004, 0.01, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5)
_SHAPE = 2.5
_SCALE = 11.0
_MEAN_LIFE = 25.0


@benchmark
def levels(scratch: Path) -> Iterator[Figure]:
    """40 turbines for 9 years. Only the gearbox wears; a generator and ten repairs are random."""
    register = turbines(40, days_apart=9)
    register.to_csv(scratch / "register.csv", index=False)
    rates = pd.Series(_RATES, [f"part {number} minor" for number in range(len(_RATES))])
    modes = {name: ("repair", 1, 1 / rate) for name, rate in rates.items()}
    modes["gearbox replacement"] = ("renewal", _SHAPE, _SCALE)
    modes["generator replacement"] = ("renewal", 1, _MEAN_LIFE)

    def summary_of(farm: int) -> pd.DataFrame:
        orders = scratch / f"orders-{farm}.csv"
        drawn(register, _UNTIL, modes, seed=farm).to_csv(orders, index=False)
        run = wtmaint.fit(orders, register=scratch / "register.csv", until=_UNTIL)
        return run.assign(farm=farm)

    rows = pd.concat(on_all_cores(summary_of, range(_FARMS)), ignore_index=True)
    repairs = rows[rows["component"].isin(rates.index)]
    gearboxes = rows[rows["component"] == "gearbox replacement"]
    generators = rows[rows["component"] == "generator replacement"]

    def held(own: pd.DataFrame, name: str, truth: "float | pd.Series[float]") -> float:
        return float(100 * ((own[f"{name}_low"] <= truth) & (truth <= own[f"{name}_high"])).mean())

    truth = repairs["component"].map(rates)
    yield Figure("rates within their 95% intervals", held(repairs, "rate", truth), "%", at_least=93)
    yield Figure("shapes within theirs", held(gearboxes, "shape", _SHAPE), "%", at_least=89)
    yield Figure("scales within theirs", held(gearboxes, "scale", _SCALE), "%", at_least=89)
    misled = (repairs["trend_p"] <= 0.05).groupby(repairs["farm"]).any()
    yield Figure("farms with a false trend in some repair", 100 * misled.mean(), "%", at_most=11)
    misled = generators["trend_p"] <= 0.05
    yield Figure("farms with a false trend in the generator", 100 * misled.mean(), "%", at_most=11)
    wears = gearboxes["verdict"].str.startswith("wears out")
    yield Figure("farms whose gearbox is found to wear out", 100 * wears.mean(), "%")
