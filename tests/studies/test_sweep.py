import pytest

import wtmaint
from tests.helpers import BRIEFLY, SMALL
from wtmaint.scenarios.grids import read_grid


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1..3,7", [1, 2, 3, 7]),
        ("10..40:15", [10, 25, 40]),
        ("0.1..0.3:0.1", [0.1, 0.2, 0.3]),
        ("a,'b,c',null", ["a", "b,c", None]),
        ("{x: 1, y: 2},[3, 4]", [{"x": 1, "y": 2}, (3, 4)]),
        ("../a.csv,1,1", ["../a.csv", 1]),
    ],
)
def test_the_values_of_a_key(text, values):
    assert [node.plain() for node in read_grid([f"key={text}"])["key"]] == values


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("", "nothing is varied"),
        ("--vary years=5..1", "holds no values"),
        ("--vary years=1,2 --vary years=3", "varied twice"),
        ("--vary years=1,-2", "is -2"),
        ("--vary yaers=1,2", "Did you mean `years`?"),
        ("--vary seed=1..1000 --vary years=1..101", "limit of 100,000"),
        ("--vary seed=1..99999999999999", "limit of 100,000"),
    ],
)
def test_refusals(flags, message, refused):
    assert message in refused(f"sweep inspection/blade-age {flags}")


def test_a_cell_is_an_evaluation(cli):
    grid = "--vary failures=hidden,announced --vary inspection.cost=500,4000"
    ended = cli(f"sweep {SMALL} {grid} --policy calendar --policy never")
    cell = ended.summary.tail(2).reset_index(drop=True)
    flags = "--set failures=announced --set inspection.cost=4000 --policy calendar --policy never"
    alone = cli(f"evaluate {SMALL} {flags} --no-figures").summary
    assert cell.loc[0, ["failures", "inspection.cost"]].tolist() == ["announced", 4000]
    assert cell["mean_failures"].equals(alone["failures"])
    assert cell[alone.columns.drop("failures")].equals(alone.drop(columns="failures"))
    heading, header = ended.out.splitlines()[:2]
    assert heading == "profit (EUR)"
    assert "inspection.cost=500" in header
    assert (ended.folder / "figures/heat-map.png").exists()


@pytest.mark.slow
def test_a_learner_is_trained_in_every_cell_and_a_saved_policy_is_not(cli):
    learning = f"{SMALL} {BRIEFLY} --set training.steps=30000 --no-figures"
    saved = cli(f"train {learning}").folder
    summary = cli(f"sweep {learning} --vary seed=0,1 --policy ppo --policy {saved}").summary
    trained, played, retrained, replayed = summary["exact"]
    assert trained == played == replayed != retrained


def test_python_takes_values_by_their_keys():
    summary = wtmaint.sweep("inspection/blade-age", {"years": range(1, 3)}, "never", episodes=2)
    assert summary["years"].tolist() == [1, 2]
    assert summary["exact"].is_monotonic_increasing


FARM = {"years": 5}
BY_AGE = "Renewing each turbine at the month's critical age"


def test_seeds_are_repeats_so_a_lucky_one_does_not_win():
    vary = {"setup_cost": [30, 30.5], "seed": range(6)}
    results = wtmaint.sweep("grouping/farm-12", vary, "age", set=FARM, episodes=20)
    means = results.groupby("setup_cost")["mean"].mean()
    assert results["mean"].min() < 0.99 * means.min()
    assert results.finding.startswith(
        f"{BY_AGE} costs the least at setup_cost=30.0: {means.min():.2f} ± "
    )
    assert "EUR per turbine per month on average over 6 seeds" in results.finding
    assert results.groupby("setup_cost")["near_best"].nunique().tolist() == [1, 1]


def test_with_only_seeds_varied_no_seed_is_named():
    results = wtmaint.sweep("grouping/farm-12", {"seed": [1, 2]}, ["never", "age"], episodes=50)
    assert results.finding.startswith(f"{BY_AGE} costs the least: ")
    assert results.finding.endswith("over 2 seeds, and beats the other policies.")
    assert results["near_best"].tolist() == [False, True, False, True]


@pytest.mark.parametrize(
    ("scenario", "twins"),
    [
        ("replacement/single", ["age", "optimal"]),
        ("grouping/farm-12", ["priced:share=0.1,trigger=1", "priced:share=0.1,trigger=1.01"]),
    ],
    ids=["exactly", "within the error"],
)
def test_a_tie_is_no_win(scenario, twins):
    results = wtmaint.sweep(scenario, {"setup_cost": [20, 30]}, twins, set=FARM, episodes=30)
    assert results.finding.endswith("; no policy beats all the others in any cell.")


def test_clear_wins_are_counted():
    vary = {"setup_cost": [20, 30]}
    results = wtmaint.sweep("grouping/farm-12", vary, ["never", "age"], episodes=100)
    assert results.finding.endswith("; the best policy is age in 2 of the 2 cells.")
