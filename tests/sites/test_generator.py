import numpy as np
import pandas as pd
import pytest
from scipy import stats

import wtmaint
from wtmaint.models.erosion.access import three_stages
from wtmaint.sites.access import lasting, window_shares
from wtmaint.sites.generator import Generator
from wtmaint.sites.section import Limits, Site
from wtmaint.sites.series import HOUR, Series, means, recorded
from wtmaint.sites.surveying import surveyed
from wtmaint.sites.waves import gamma_heights
from wtmaint.sites.years import Years, hourly_years


def kept(values, hours):
    return pd.Series(values).autocorr(hours)


@pytest.mark.parametrize("file", ["alpha_ventus_hourly.csv.gz", "orbit_example_hourly.csv.gz"])
def test_it_keeps_the_records_means_spread_persistence_and_windows(file, real):
    site = surveyed(Site(weather=str(real / "weather" / file)))
    records, generated = recorded(site.survey.weather), Generator.of(site).generate(100)
    for name in ("wind", "wave"):
        theirs, ours = getattr(records, name), getattr(generated, name)
        assert means(generated.month, ours, 12) == pytest.approx(
            means(records.month, theirs, 12), rel=0.05
        )
        assert ours.std() == pytest.approx(np.nanstd(theirs), rel=0.05)
        assert kept(ours, 6) == pytest.approx(kept(theirs, 6), abs=0.05)
        assert kept(ours, 24) == pytest.approx(kept(theirs, 24), abs=0.2)
    for limits in (
        Limits(wave_m=1.5, wind_ms=12),
        Limits(wave_m=1.5),
        Limits(wave_m=1.5, wind_ms=11),
    ):
        theirs, ours = (window_shares(series, 1, limits, 12) for series in (records, generated))
        assert ours == pytest.approx(theirs, abs=0.05)


@pytest.mark.parametrize(
    "file", ["knmi_hourly_260_2000.txt.gz", "knmi_daily_260.txt.gz", "openmeteo_minnesota_2023.csv"]
)
def test_it_takes_the_rain_from_the_records(file, real):
    site = surveyed(Site(weather=str(real / "weather" / file)))
    records, generated = recorded(site.survey.weather), Generator.of(site).generate(100, False)
    theirs = records.rain[~np.isnan(records.rain)]
    assert 8766 * generated.rain.mean() == pytest.approx(
        site.survey.months["rain_mm"][12], rel=0.02
    )
    assert (generated.rain > 0).mean() == pytest.approx((theirs > 0).mean(), rel=0.06)
    assert kept(generated.rain > 0, 1) == pytest.approx(kept(theirs > 0, 1), abs=0.05)


def test_monthly_figures_give_the_stated_weather():
    site = wtmaint.load("erosion/mild").site
    weather = Generator.of(site).generate(30)
    assert weather.step == 600
    for name in ("wind_ms", "wave_m"):
        values = getattr(weather, name.partition("_")[0])
        assert means(weather.month, values, 12) == pytest.approx(
            site.survey.months[name][:12], rel=0.005
        )
    january, wet = weather.wind[weather.month == 0], weather.rain[weather.rain > 0]
    assert january.std() / january.mean() == pytest.approx(0.48, abs=0.03)  # Weibull's, at 2.2.
    assert np.corrcoef(weather.wind, weather.wave)[0, 1] == pytest.approx(0.8, abs=0.03)
    assert [8760 * weather.rain.mean(), np.log(wet).std()] == pytest.approx([750, 1], rel=0.04)
    assert len(wet) / len(weather.rain) == pytest.approx(0.08, abs=0.004)


def records(start, end, drop=lambda times: times.year < 0, **keys):
    """The wind tells the year, and the waves the hour of the day."""
    times = pd.date_range(start, end, freq="h", inclusive="left")
    times = times[~drop(times)]
    table = {"time": times, "wind (m/s)": times.year - 2014, "wave height (m)": 1 + times.hour / 10}
    pd.DataFrame(table).to_csv("sea.csv", index=False)
    return surveyed(Site.model_validate({"weather": "sea.csv", **keys}))


def test_gaps_are_bridged_or_borrowed_and_leap_days_dropped():
    def gaps(times):
        return (times.year == 2020) & ((times.month == 7) | (times.hour == 3))

    wind, wave = hourly_years(records("2019", "2022", gaps))
    assert wave == pytest.approx(np.tile(1 + np.arange(24) / 10, (3, 365)))
    assert wind[:, 24 * 100].tolist() == [5, 6, 7]
    assert wind[:, 24 * 190].tolist() == [5, 7, 5]


def test_a_year_from_july_is_one_year_and_missing_months_come_from_the_climate(cli):
    assert hourly_years(records("2021-07", "2022-07")).wind[:, [0, -1]].tolist() == [[8, 7]]
    site = records("2021", "2021-07", climate={"wind_ms": 12, "rain_mm": 50})
    wind, wave = hourly_years(site)
    assert (wind[0, :4344] == 7).all()
    assert 10 < wind[0, 4344:].mean() < 14
    assert np.isfinite(wave).all()
    ended = cli(
        "site sea.csv --set climate.wind_ms=12 --set climate.rain_mm=50 --set access.wave_m=2.25"
    )
    summary = ended.summary
    assert summary["generated_rain_mm"][:12].tolist() == pytest.approx([50] * 12)
    assert summary["access"][:5].tolist() == pytest.approx([2 / 24] * 5)
    assert "7.000 (7.000)" in ended.out


def test_heights_without_records_are_a_gamma_laws():
    quantiles = stats.gamma(3).ppf((np.arange(400) + 0.5) / 400)
    assert gamma_heights(1.7) == pytest.approx(1.7 * quantiles / quantiles.mean(), rel=1e-12)


def test_windows_and_their_three_stages_by_hand():
    assert lasting(np.array([1, 1, 0, 1, 1, 1], bool), 2).tolist() == [1, 0, 0, 1, 1, 0]
    wave = np.resize([1.0] * 18 + [3.0] * 6, 8760)
    series, limits = Series(HOUR, wave * 0, wave, wave * 0), Limits(wave_m=1.02)
    assert window_shares(series, 1, limits, 12)[0] == pytest.approx(7 / 24)
    # After 12 hours the error is 2%, which is just the room that there is: one standard deviation.
    stages = three_stages(Years(series.wind[None], wave[None]), limits, 12)
    assert stages[0] == pytest.approx([0.75, 7 / 18, 0.84134], abs=1e-4)
