"""`sensitivity`, against cases whose shares and values of knowing are known."""

import pandas as pd
import pytest
import yaml

import wtmaint
from tests.helpers import SHORT, write
from tests.studies.uncertain_cases import (
    CHOICE,
    POLICIES,
    REPAIR,
    choice_by_hand,
    counting_farm,
    uniform,
)
from wtmaint.models import MODELS
from wtmaint.output import sensitivities


def by_input(results):
    return pd.DataFrame(results).set_index("input")


def test_costs_that_add_up_share_the_variance_by_their_squared_ranges_and_an_idle_one_has_none():
    widths = {"large": 300, "middling": 200, "small": 100}
    uncertain = {f"fixed_costs.{name}": uniform(0, width) for name, width in widths.items()}
    uncertain = {"vessels.boat.cost_per_hour": uniform(0, 1e6)} | dict(reversed(uncertain.items()))
    scenario = counting_farm(fixed_costs=dict.fromkeys(widths, 50), uncertain=uncertain, draws=60)
    rows = by_input(wtmaint.sensitivity(scenario, "on-failure", episodes=240))
    assert rows.index.tolist() == list(reversed(uncertain))
    assert rows["share"].tolist() == pytest.approx([9 / 14, 4 / 14, 1 / 14, 0], abs=0.01)
    assert (rows["at_low"] - rows["at_stated"]).tolist() == pytest.approx([-50, -50, -50, 0])
    assert (rows["at_high"] - rows["at_stated"]).tolist() == pytest.approx([250, 150, 50, 0])
    assert rows["share"].iloc[-1] == rows["swing"].iloc[-1] == 0


def test_factors_of_a_product_leave_a_share_to_their_interaction():
    """For two even factors from 0 to 2, each alone has 1/3 of a variance of 7/9."""
    factor = {"times": uniform(0, 2)}
    uncertain = {"fixed_costs.rent": factor, "fixed_costs.*": factor}
    scenario = counting_farm(fixed_costs={"rent": 1000}, uncertain=uncertain, draws=200)
    results = wtmaint.sensitivity(scenario, "on-failure", episodes=20)
    assert results["share"].tolist() == pytest.approx([3 / 7, 3 / 7], abs=0.06)
    assert "inputs that act together" in str(results.notes)


def test_the_value_of_knowing_is_the_loss_that_the_choice_would_avoid():
    """What a renewal costs hardly varies, and cannot change the choice."""
    renewal = "components.part.preventive.cost"
    uncertain = CHOICE["uncertain"] | {renewal: uniform(9.99, 10.01)}
    keys = {"uncertain": uncertain, "draws": 100}
    results = wtmaint.sensitivity(CHOICE | keys, POLICIES, episodes=8000)
    values = by_input(results)["value_of_knowing"]
    assert values[REPAIR] == pytest.approx(choice_by_hand()[1], rel=0.1)
    assert values[renewal] == 0
    assert f"Knowing {REPAIR}" in results.finding


@pytest.mark.parametrize("metric", ["opex", "opex_per_kw"])
def test_a_metric_is_the_column_of_that_name(metric):
    scenario = counting_farm(uncertain={"components.fuse.parts": uniform(1, 3)}, draws=5)
    row = wtmaint.sensitivity(scenario, "on-failure", metric=metric, episodes=20).iloc[0]
    stated = wtmaint.evaluate(counting_farm(), "on-failure", episodes=20)[metric][0]
    assert row[["at_low", "at_high"]].tolist() == pytest.approx([stated, 3 * stated])


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS)
def test_without_uncertain_every_rate_time_and_price_varies_alike_on_any_threads(model):
    keys = SHORT[model] | {"draws": 100 if model in ("farm", "erosion") else 60}
    alone, together = (
        wtmaint.sensitivity(MODELS[model].example, "never", set=keys, episodes=4, threads=threads)
        for threads in (1, 3)
    )
    pd.testing.assert_frame_equal(pd.DataFrame(alone), pd.DataFrame(together), check_exact=True)
    assert len(alone) >= 3  # `replacement/single` has a life and two costs.
    assert {*alone["low"], *alone["high"]} == {"times 0.8", "times 1.2"}
    assert alone["swing"].abs().max() > 0


@pytest.mark.slow
def test_the_command_writes_a_run_that_plot_redraws(cli):
    write("choice.yaml", yaml.safe_dump(CHOICE))
    ended = cli(f"sensitivity choice.yaml --policy never --policy {POLICIES[1]} --set draws=20")
    figures = sorted((ended.folder / "figures").iterdir())
    assert [figure.stem for figure in figures] == ["knowing", "tornado"]
    assert REPAIR in (ended.folder / "report.html").read_text()
    assert cli(f"plot {ended.folder} --format svg").status == 0
    assert (ended.folder / "figures/tornado.svg").exists()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--metric failure", "Did you mean `failures`?"),
        ("--set draws=5", "Give at least 14"),
        ("--set 'uncertain.life.shape={low: 0, high: 2, law: uniform}'", "can be 0, which makes"),
    ],
)
def test_bad_requests_are_refused(refused, flags, message):
    assert message in " ".join(refused(f"sensitivity grouping/farm-3 {flags}").split())


def test_a_clear_swing_is_named_where_the_draws_are_too_few_for_shares():
    row = {"input": "life", "metric": "cost", "metric_unit": "EUR", "share": 0.0, "swing": -1.2}
    row |= {"at_low": 2.2, "at_high": 1.0}
    clear, unclear = (pd.DataFrame([row | {"swing_stderr": error}]) for error in (0.2, 0.5))
    assert sensitivities.finding(clear, "waiting").startswith("life moves cost the most. From")
    assert sensitivities.finding(unclear, "waiting").startswith("No input's effect on cost")
