"""The paper's tables, as an independent implementation recomputed them."""

import pytest

import wtmaint


def costs(name, policies, changes=()):
    return wtmaint.solve(f"replacement/{name}", policies, set=changes)["exact"].tolist()


def one_part(scale, shape, corrective, swing):
    return {
        "components.0.life": {"shape": shape, "scale_months": scale},
        "components.0.preventive.cost": {"mean": 10, "swing": swing},
        "components.0.corrective.cost": {"mean": corrective, "swing": swing},
    }


@pytest.mark.slow
@pytest.mark.parametrize(
    ("part", "age", "block_years", "block", "modified_how", "modified"),
    [
        ((12, 2, 20, 0.1), 20.7574, 1, 21.5542, "cycle_years=1", 20.7920),
        ((12, 3, 20, 0.1), 19.0074, 1, 21.0317, "cycle_years=3", 19.3889),
        ((36, 2, 20, 0.0), 7.1826, 2, 7.4065, "seasons=false", 7.2357),
        ((36, 3, 20, 0.5), 4.6230, 2, 4.9319, "cycle_years=2", 4.7220),
        ((12, 2, 50, 0.2), 39.7007, 1, 40.9327, "cycle_years=1", 39.8552),
        ((36, 3, 50, 0.1), 9.8644, 3, 10.2605, "cycle_years=3", 9.9224),
        ((12, 3, 100, 0.0), 39.5243, 5, 39.9782, "seasons=false", 39.7045),
        ((12, 3, 100, 0.3), 39.0724, 3, 39.4368, "cycle_years=3", 39.1541),
        ((36, 3, 100, 0.0), 13.1418, 7, 13.3833, "seasons=false", 13.1900),
    ],
)
def test_one_part(part, age, block_years, block, modified_how, modified):
    years = f"cycle_years={block_years}"
    policies = ["age", "age:method=lp", f"block:{years}", f"modified-block:{modified_how}"]
    if block_years <= 3:
        policies.insert(3, f"block:{years},method=mip")
    *exact, searched = costs("single", policies, one_part(*part))
    assert exact == pytest.approx([age, age, block, block][: len(exact)], abs=1e-4)
    assert age <= searched <= modified + 1e-4


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (one_part(12, 2, 100, 1), [51.586, 51.682, 51.590]),
        (
            {"components.0.preventive.cost": [0] + [10] * 11, "components.0.corrective.cost": 50},
            [31.555, 32.157, 31.605],
        ),
    ],
)
def test_a_free_month(changes, expected):
    found = costs("single", ["age", "block", "modified-block"], changes)
    assert found == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "years", "expected"),
    [
        ("gearbox", 4, [107.093, 115.043, 108.266, 109.771]),
        ("gearbox-tenth", 3, [86.780, 90.204, 87.000, 89.307]),
    ],
)
def test_the_gearbox(name, years, expected):
    policies = ["age", "block", "modified-block", "age:seasons=false"]
    assert costs(name, policies, {"cycle_years": years}) == pytest.approx(expected, abs=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("corrective", "swing", "age", "shared", "modified", "block"),
    [
        ((15, 15), 0.3, 37.070, 38.966, 38.966, 39.508),
        ((45, 45), 0.5, 68.140, 69.754, 69.754, 69.971),
        ((45, 15), 0.4, 54.356, 56.904, 56.540, 57.313),
        ((95, 15), 0.0, 75.386, 79.862, 77.631, 78.774),
    ],
)
def test_a_pair(corrective, swing, age, shared, modified, block):
    changes = {}
    for k, cost in enumerate(corrective):
        changes[f"components.{k}.corrective.cost"] = {"mean": cost, "swing": swing}
        changes[f"components.{k}.preventive.cost.swing"] = swing
    blocks = ["block", *(f"block:method={method}" for method in ("mip", "genetic", "memetic"))]
    assert costs("pair", ["age", *blocks], changes) == pytest.approx([age] + [block] * 4, abs=0.01)
    found = costs("pair", ["modified-block:shared=true", "modified-block"], changes)
    assert age < found[0] <= shared + 0.01
    assert age < found[1] <= modified + 0.01


@pytest.mark.parametrize(("setup", "cost"), [(5, 29.159), (1, 25.631), (0, 24.527)])
def test_two_equal_units(setup, cost):
    changes = one_part(25, 2, 25, 0) | {"turbines": 2, "setup_cost": setup}
    assert costs("single", "age", changes) == pytest.approx([cost], abs=1e-3)


@pytest.mark.slow
def test_own_age_is_the_best_critical_age_and_no_dearer_than_published():
    changes = one_part(25, 2, 25, 0) | {"turbines": 2, "setup_cost": 5}
    # As callables these are valued by value iteration, and `own-age` by renewal theory.
    by_age = [lambda seen, age=age: seen["age"] >= age for age in (27, 28, 29)]
    found, *others = costs("single", ["own-age", *by_age], changes)
    assert found == pytest.approx(min(others), rel=1e-7)
    assert 30.795 - 0.01 < found <= 30.795


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "years", "recomputed", "published"),
    [
        ("short-lived", 5, 209.575, 209.30),
        ("long-lived", 4, 42.474, 42.472),
        ("turbine", 7, 437.169, 437.16),
        ("turbine-tenth", 5, 339.744, 339.73),
        ("park", 5, 4211, 4208.16),
        ("park-tenth", 3, 2944.744, 2943.78),
    ],
)
def test_a_fleet(name, years, recomputed, published):
    policies = ["block", "block:method=genetic", "block:method=memetic"]
    summary = wtmaint.solve(f"replacement/{name}", policies, set={"cycle_years": years})
    assert summary["block_bound"][0] <= summary["exact"][0] <= recomputed * 1.00005
    assert summary["exact"][1:].tolist() == pytest.approx([published] * 2, rel=0.0025)


@pytest.mark.slow
def test_the_park_in_a_planners_words(cli):
    ended = cli("solve replacement/park --policy block")
    assert "every 4 years in July: all blades, main bearings, gearboxes and generators" in ended.out
    assert "over ignoring the seasons" in ended.out
    (row,) = ended.summary.itertuples()
    assert (row.exact, row.cycle_years) == (pytest.approx(4085.874, abs=2e-3), 4)
    assert 0 < row.gap < 0.001 < row.saving / row.exact
    assert (ended.folder / "plan.csv").read_text().count(",7,1,July,") == 4
