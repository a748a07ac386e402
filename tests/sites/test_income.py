import math
import pickle
import shutil

import pytest
from scipy import integrate, stats

import wtmaint
from tests.helpers import ROOT, write
from wtmaint.inputs.fields import Cosine, by_month
from wtmaint.sites.surveying import fit_cosine

RATED = {"rated_kw": 5000, "cut_in_ms": 3, "rated_ms": 11.4, "cut_out_ms": 25}
STEADY = "time,wind\n2020-01-01 00:00,5\n2020-01-01 01:00,7\n2020-01-01 02:00,30\n"


def site(curve=None, **keys):
    curve = write("curve.csv", curve) if curve else RATED
    return wtmaint.site({"weather": write("w.csv", STEADY), "power_curve": curve, **keys}).iloc[-1]


@pytest.mark.parametrize(
    ("curve", "keys"),
    [
        ("Wind Speed [m/s],Cp,Power [k W]\n4,0.4,0\n8,0.4,2000\n25,0.1,2000", {}),
        ("speed,power\nm/s,MW\n25,2\n8,2\n4,0\n25,0", {}),
        ("ws,p\n4,0\n8,2000000\n25,2000000", {}),
        ("wind (km/h),power\n14.4,0\n28.8,2\n90,2", {"units": {"power": "MW"}}),
        ("type,4,6,8,25\nA,0,1,1,1\nB/2,0,,2000000,2000000", {"turbine_type": "b/2"}),
        ("Rotor speed,Wind,Sound power,Power\n7,4,99,0\n9,8,105,2000\n9,25,105,2000", {}),
        ("Wind speed (m/s),4,6,8,25\nPower (kW),0,1000,2000,2000\nCt,1,1,1,1", {}),
        ("wind,A,B\n4,0,0\n8,50,2000\n25,50,2000", {"turbine_type": "B"}),
        ("model,wind,kW\nA,4,9\nA,8,9\nB,4,0\nB,8,2000", {"turbine_type": "B", "cut_out_ms": 25}),
    ],
    ids=range(9),
)
def test_power_is_averaged_over_the_records(curve, keys):
    found = site(curve, price_per_mwh=50, **keys)
    assert found["power_kw"] == pytest.approx((500 + 1500 + 0) / 3)
    assert found["income_per_day"] == pytest.approx(found["power_kw"] * 24 * 50 / 1000)


@pytest.mark.parametrize(
    ("curve", "keys", "message"),
    [
        ("wind,power\n4,0\n8,2\n25,2", {}, "MW or kW"),
        ("wind,A,B\n4,0,0\n8,50,2000", {}, "`turbine_type`: A, B"),
        ("wind,power\n4,100\n4,200\n8,300", {}, "several powers"),
        (None, {"hub_height_m": 90}, "Give `measured_at_m`"),
        (None, {"roughness_m": 0.1, "shear_exponent": 0.1}, "Keep one"),
    ],
)
def test_refusals_name_the_key(curve, keys, message):
    with pytest.raises(wtmaint.InputError, match=message):
        site(curve, **keys)


@pytest.mark.parametrize(
    ("profile", "factor"),
    [({}, math.log(90 / 2e-4) / math.log(10 / 2e-4)), ({"shear_exponent": 0.5}, 3)],
)
def test_the_wind_is_raised_to_the_hub(profile, factor):
    found = site(measured_at_m=10, hub_height_m=90, **profile)
    assert (found["wind_ms"], found["hub_wind_ms"]) == pytest.approx((14, 14 * factor))


def test_a_climate_gives_the_power_of_a_weibull_wind():
    density = stats.weibull_min(2, scale=9 / math.gamma(1.5)).pdf
    expected, _ = integrate.quad(
        lambda v: density(v) * 5000 * min(1, (v**3 - 27) / (11.4**3 - 27)), 3, 25, points=[11.4]
    )
    summary = wtmaint.site({"climate": [9] * 12, "power_curve": RATED})
    assert summary["power_kw"].tolist() == pytest.approx([expected] * 13, rel=1e-5)


def test_the_cosine_fit_gives_a_cosine_back():
    found = fit_cosine(by_month(Cosine(mean=10, swing=0.3, peak_month=11.5)))
    assert (found.mean, found.swing, found.peak_month) == pytest.approx((10, 0.3, 11.5))


def test_a_site_is_a_seasonal_income_that_needs_no_files_once_loaded(cli, refused):
    shutil.copytree(ROOT / "examples", "own")
    income = wtmaint.site("own/site.yaml", {"price_per_mwh": 70})["income_per_day"][:12].tolist()
    flags = "inspection/blade-age --set years=3 --no-figures"
    with_site = "--set site=own/site.yaml --set site.price_per_mwh=70"
    assert "`income_per_day: null`" in refused(f"solve {flags} {with_site}")
    derived = cli(f"solve {flags} {with_site} --set income_per_day=null")
    assert derived.summary.equals(cli(f"solve {flags} --set 'income_per_day={income}'").summary)

    sent = pickle.dumps(wtmaint.load(derived.folder / "scenario.yaml"))
    shutil.rmtree("own")
    assert list(pickle.loads(sent).monthly_income()) == income


def test_a_model_needs_every_month_and_a_climate_fills_in():
    keys = {"weather": write("w.csv", STEADY), "power_curve": RATED, "price_per_mwh": 50}
    changes = {"site": keys, "income_per_day": None}
    with pytest.raises(wtmaint.InputError, match="no wind records for February, March"):
        wtmaint.load("inspection/blade-age", changes)
    income = wtmaint.load(
        "inspection/blade-age", changes | {"site.climate.wind_ms": 9}
    ).monthly_income()
    assert income[0] == pytest.approx(site(price_per_mwh=50)["income_per_day"])
    assert income[0] < income[1] == income[11]


@pytest.mark.parametrize(("price", "warns"), [(50, True), (0.05, False)])
def test_a_price_in_euros_beside_costs_in_thousands_gets_a_warning(price, warns):
    keys = {"climate": [9] * 12, "power_curve": RATED, "price_per_mwh": price}
    park = wtmaint.load("replacement/park", {"site": keys, "income_per_day": None})
    assert ("0.05 is probably meant" in " ".join(park.warnings())) == warns
