import pytest
import yaml

import wtmaint
from tests.helpers import ROOT
from wtmaint.cli.app import parse_job

PAPER = yaml.safe_load((ROOT / "configs/paper/farm.yaml").read_text())
CHANGES = {
    job["name"]: parse_job(job["run"].split()).arguments.get("set", []) for job in PAPER["jobs"]
}


def simulated(changes, episodes):
    return wtmaint.simulate(
        "farm/reference", "on-failure", trace=0, set=changes, episodes=episodes
    ).iloc[0]


@pytest.mark.slow
@pytest.mark.parametrize("case", CHANGES)
def test_the_reference_cases_on_the_north_sea_hindcast(case, real):
    weather = real / "weather/coastdat_north_sea_2014.csv"
    ours = simulated([*CHANGES[case], f"site.weather={weather}"], 100)
    figures = [figure for figure in PAPER["published"] if figure["at"] == [case, "recomputed"]]
    assert len(figures) == 2
    for figure in figures:
        assert ours[figure["column"]] == pytest.approx(figure["value"], abs=figure["tolerance"])


def test_service_alone_costs_its_hours():
    ours = simulated(CHANGES["annual_service_only"], 5)
    assert ours["time_availability"] == pytest.approx(100 * (1 - 60 / 8760), abs=1e-9)
    assert ours["direct_cost"] == pytest.approx(3 * 1750 * 365 + 20 * 80_000 + 80 * 18_500)


def test_resets_alone_wait_for_the_next_boat():
    ample = ["vessels.ctv.count=12", "technicians.count=200"]
    ours = simulated([*CHANGES["manual_resets_only"], *CHANGES["no_weather"], *ample], 40)
    assert ours["time_availability"] == pytest.approx(98.598, abs=0.012)
