"""`training` keys in a policy's spelling, and `training.aids`."""

from typing import Annotated

import gymnasium
import pytest

import wtmaint
from tests.helpers import SHORT
from wtmaint.engine.training import ALGORITHMS, Aid, Training
from wtmaint.models import MODELS
from wtmaint.runs.request import RunLookup
from wtmaint.scenarios.choices import read_choices, teacher_of

FARM = "grouping/farm-1"
TINY = {"years": 3, "episodes": 20, "training.steps": 512, "training.validations": 1}


def settings_of(spelling, source=FARM, changes=()):
    scenario = wtmaint.load(source, changes)
    (choice,) = read_choices(spelling, scenario, RunLookup())
    return choice.settings_in(scenario)


@pytest.mark.parametrize(
    ("assignments", "keys"),
    [
        ("learning_rate=1e-4", {"learning_rate": 0.0001}),
        ("seed=3, layers=[8, 4],shaping=false", {"layers": [8, 4], "shaping": False}),
        ("imitate=calendar:interval=9", {"imitate": "calendar:interval=9"}),
        ("imitate='priced:share=0.5,trigger=1'", {"imitate": "priced:share=0.5,trigger=1"}),
        ("algo=dqn,batch_size=null", {"batch_size": None}),
    ],
)
def test_a_key_in_a_spelling_means_what_it_does_in_the_scenario(assignments, keys):
    base = {"training.batch_size": 7, "training.learning_rate": 0.5, "training.discount": 0.3}
    same = wtmaint.load(FARM, base | {f"training.{key}": value for key, value in keys.items()})
    spelt = settings_of(f"dqn:{assignments}", changes=base)
    assert spelt.model_dump() == same.training_for("dqn").model_dump()
    assert spelt.discount == 0.3


@pytest.mark.parametrize(
    ("policy", "said"),
    [
        ("dqn:learning_rat=0.1", "Did you mean `learning_rate`?"),
        ("dqn:training.steps=5", "Did you mean `steps`?"),
        ("dqn:learning_rate=2", "--policy dqn:learning_rate=2: `learning_rate` is 2, but must be"),
        ("dqn:layers=64,64", "as in dqn:seed=3,layers=[64,64]"),
        ("dqn:steps=", "expected KEY=VALUE"),
        ("dqn:steps=1,steps=2", "`steps` is given twice"),
        ("dqn:algo=ppo", "`algo` contradicts `dqn`"),
        ("dqn:seed=-1", "must be at least 0"),
        ("dqn:imitate=priced:share=0.5,trigger=1", "quote the rule"),
        ("dqn:imitate=mine.py:rule", "has no rule `mine.py`"),
        ("dqn:replay_size=900000000000", "this training"),
        ("ppo:imitate=age,aids=false,clone=true", "no clone, as `training.aids` is false"),
    ],
)
def test_a_bad_spelling_is_refused(policy, said, refused):
    assert said in refused(f"evaluate {FARM} --policy '{policy}'")


def test_a_key_is_checked_against_the_model_too():
    with pytest.raises(wtmaint.InputError, match="one choice a step"):
        settings_of("dqn:observation=paper", "crews/farm-50", {"crews": 2})


def test_a_search_of_a_key_that_the_policy_fixes_is_refused(refused):
    line = f"optimize {FARM} --vary training.discount=0.5,0.9 --policy dqn:discount=0.7"
    assert "has no effect, because dqn:discount=0.7 sets it" in refused(line)


def test_a_key_of_another_learner_is_mentioned(caplog):
    settings_of("dqn:replay_size=9,double=true,discount=0.5,shaping=false")
    assert not caplog.text
    settings_of("ppo:replay_size=9,double=true,entropy=0.1")
    assert [record.getMessage().partition(": ")[2] for record in caplog.records] == [
        "`replay_size` has no effect on ppo.",
        "`double` has no effect on ppo.",
    ]


def test_each_key_is_read_by_the_learners_that_its_description_names():
    for key, field in Training.model_fields.items():
        named = [a for a in ALGORITHMS if field.description.lower().strip("`").startswith(a)]
        if named:
            assert [algo for algo in ALGORITHMS if Training.is_read_by(algo, key)] == named, key


@pytest.mark.slow
def test_two_spellings_in_one_run_train_as_each_would_alone():
    def scores(policies, changes, **options):
        """What each network makes of the example farm."""
        results = wtmaint.evaluate(FARM, policies, set=TINY | changes, figures=False, **options)
        table = results.tables["action_values"].groupby("policy", sort=False)
        return [rows["value"].tolist() for _, rows in table]

    # With a run folder, each of them also has a checkpoint.
    usual, own = scores(["dqn", "dqn:layers=[4],aids=false"], {}, runs_dir="runs")
    assert [usual] == scores("dqn", {})
    assert [own] == scores("dqn", {"training.layers": [4], "training.aids": False})
    assert usual != own


@pytest.mark.parametrize("algo", ["ppo", "dqn"])
@pytest.mark.parametrize("model", MODELS)
def test_without_aids_none_is_on_and_nothing_else_changes(model, algo):
    example = MODELS[model].example
    usual = wtmaint.load(example, SHORT[model]).training_for(algo)
    scenario = wtmaint.load(example, SHORT[model] | {"training.aids": False})
    plain = scenario.training_for(algo)
    assert usual.aids_in_use()
    assert not [key for key in plain.aid_keys() if getattr(plain, key)]
    assert not plain.corrects
    changed = {key for key, value in plain if value != getattr(usual, key)}
    assert changed <= {"aids", "corrects", *plain.aid_keys()}
    assert teacher_of(*read_choices(algo, scenario, RunLookup()), scenario) is None
    assert wtmaint.load(scenario.as_written()) == scenario


def test_an_aid_that_is_given_is_overridden_with_a_warning(caplog):
    scenario = wtmaint.load("grouping/farm-32-paper", {"training.aids": False})
    assert not scenario.training_for("dqn").age_floor
    assert "`skip_idle`, `random_starts` and `age_floor`." in caplog.text
    assert settings_of("dqn:aids=true", scenario).age_floor
    assert not settings_of("dqn:aids=false,double=true").double
    assert "what is given for `double`" in caplog.text


def test_an_aid_that_is_a_number_goes_to_zero():
    class Own(Training):
        bonus: Annotated[float, Aid()] = 0.5

    assert Own(aids=False).in_effect().bonus == 0.0


def test_a_farm_without_aids_trains_ppo_and_cannot_search():
    example = MODELS["farm"].example
    assert wtmaint.load(example, {"training.aids": False}).learner == "ppo"
    assert wtmaint.load(example, {"training.aids": True}).learner == wtmaint.load(example).learner
    with pytest.raises(
        wtmaint.InputError, match=r"nothing to correct, as `training.aids` is false"
    ):
        settings_of("search:aids=false", example)


def test_the_environment_shows_no_aid_either():
    def features(**training):
        env = gymnasium.make("wtmaint/Grouping-v0", set={"years": 3, "training": training})
        return env.reset(seed=0)[0].tolist()

    assert features(aids=False, random_starts=True) == features(gains=False) != features()
