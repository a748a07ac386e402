"""The vector environments give what the libraries' own give of single ones, in every model."""

import copy
import pickle
from functools import partial

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from gymnasium.vector import AutoresetMode
from gymnasium.wrappers.vector import RecordEpisodeStatistics
from sb3_contrib.common.maskable.utils import get_action_masks, is_masking_supported
from stable_baselines3.common.vec_env import DummyVecEnv, VecNormalize

import wtmaint
from tests.helpers import SHORT, problem_of
from wtmaint.models import MODELS

every_model = pytest.mark.parametrize("model", MODELS)
COUNT = 3


def id_of(model):
    return f"wtmaint/{model.title()}-v0"


def steps_of(model):
    return problem_of(MODELS[model].example, SHORT[model]).steps


def assert_same(ours, theirs):
    """Where an info holds for only some environments, the others' entries mean nothing."""
    if isinstance(theirs, dict):
        assert ours.keys() == theirs.keys()
        for key in theirs:
            holds = theirs.get(f"_{key}")
            if holds is None or isinstance(theirs[key], dict):
                assert_same(ours[key], theirs[key])
            else:
                assert_same(ours[key][holds], theirs[key][holds])
    elif isinstance(theirs, tuple) or theirs.dtype == object:
        for pair in zip(ours, theirs, strict=True):
            assert_same(*pair)
    else:
        assert (ours.shape, ours.dtype) == (theirs.shape, theirs.dtype)
        np.testing.assert_allclose(ours, theirs, rtol=1e-6, atol=1e-6)


@every_model
@pytest.mark.parametrize(
    ("mode", "observation"),
    [*((mode, "features") for mode in AutoresetMode), (AutoresetMode.SAME_STEP, "raw")],
)
def test_the_batch_resets_and_steps_as_gymnasiums_own_vector_does(model, mode, observation):
    make = partial(gymnasium.make_vec, id_of(model), COUNT, set=SHORT[model])
    ours = make(autoreset_mode=mode, observation=observation)
    theirs = make("sync", {"autoreset_mode": mode}, observation=observation)
    assert not isinstance(ours, gymnasium.vector.SyncVectorEnv)
    assert ours.metadata["autoreset_mode"] is mode
    for space in ("observation", "action", "single_observation", "single_action"):
        assert getattr(ours, f"{space}_space") == getattr(theirs, f"{space}_space")

    def reset(seed=None, **options):
        assert_same(*(env.reset(seed=seed, options=dict(options)) for env in (ours, theirs)))

    def play(steps):
        endings = 0
        for _ in range(steps):
            assert_same(ours.action_masks(), np.array(theirs.call("action_masks")))
            actions = ours.action_space.sample()
            answer = ours.step(actions)
            assert_same(answer, theirs.step(actions))
            assert ours.observation_space.contains(answer[0])
            is_over = answer[2] | answer[3]
            endings += is_over.sum()
            if mode is AutoresetMode.DISABLED and is_over.any():
                reset(reset_mask=is_over)
        return endings

    ours.action_space.seed(0)
    reset(seed=5)
    play(2)
    reset(reset_mask=np.array([False, True, False]))  # From here the episodes end out of step.
    assert play(steps_of(model) + 3) == COUNT
    reset(seed=[7, None, 1])
    play(2)
    reset(episode=4)
    assert play(steps_of(model) + 2) == COUNT


@every_model
def test_a_batch_plays_the_scored_episodes_under_gymnasiums_wrappers(model):
    envs = RecordEpisodeStatistics(gymnasium.make_vec(id_of(model), COUNT, set=SHORT[model]))
    envs.reset(options={"episode": [2, 0, 1]})
    idle = np.zeros(envs.action_space.shape, int)
    for _ in range(steps_of(model)):
        *_, info = envs.step(idle)
    scenario = wtmaint.load(MODELS[model].example, SHORT[model])
    agent = wtmaint.as_policy(lambda rows: np.repeat(idle[:1], len(rows), axis=0), scenario)
    scored = wtmaint.simulate(scenario, agent, episodes=COUNT).tables["episodes"]["objective"]
    assert scenario.objective.sign * info["episode"]["r"] == pytest.approx(scored[[2, 0, 1]])


@every_model
def test_the_batch_for_sb3_steps_as_sb3s_own_vector_does(model):
    ours = wtmaint.sb3_env(MODELS[model].example, COUNT, set=SHORT[model])
    theirs = DummyVecEnv([partial(gymnasium.make, id_of(model), set=SHORT[model])] * COUNT)
    wrapped = VecNormalize(ours)
    assert is_masking_supported(wrapped)
    ours.seed(3)
    theirs.seed(3)
    ours.action_space.seed(0)
    assert_same(ours.reset(), theirs.reset())
    endings = 0
    for _ in range(steps_of(model) + 2):
        assert_same(get_action_masks(wrapped), get_action_masks(theirs))
        actions = np.array([ours.action_space.sample() for _ in range(COUNT)])
        answer, expected = ours.step(actions), theirs.step(actions)
        assert_same(answer[:3], expected[:3])
        for row in np.flatnonzero(answer[2]):
            info, their_info = answer[3][row], expected[3][row]
            assert_same(info["terminal_observation"], their_info["terminal_observation"])
            assert info["TimeLimit.truncated"] == their_info["TimeLimit.truncated"]
            endings += 1
    assert endings == COUNT
    for env in (ours, theirs):
        env.set_options([{"episode": episode} for episode in (4, 0, 9)])
    assert_same(ours.reset(), theirs.reset())


def test_an_endless_episode_is_truncated_and_a_finite_one_terminated():
    for changes, expected in (({}, (False, True)), ({"years": 1}, (True, False))):
        envs = gymnasium.make_vec(
            id_of("replacement"), 1, scenario="replacement/single", set=changes
        )
        envs.reset()
        ending = (False, False)
        while not any(ending):
            ending = envs.step([0])[2:4]
        assert ending == expected


def test_unseeded_batches_and_their_rows_meet_different_futures():
    def costs():
        envs = gymnasium.make_vec(id_of("grouping"), 2, scenario="grouping/farm-32")
        envs.reset()
        return map(tuple, np.transpose([envs.step([0, 0])[1] for _ in range(100)]))

    assert len({*costs(), *costs()}) == 4


@every_model
@pytest.mark.parametrize("copied", [copy.deepcopy, lambda env: pickle.loads(pickle.dumps(env))])
def test_a_copy_of_a_batch_plays_on(model, copied):
    envs = gymnasium.make_vec(id_of(model), COUNT, set=SHORT[model])
    envs.reset(seed=1)
    twin = copied(envs)
    for _ in range(4):
        actions = envs.action_space.sample()
        assert_same(twin.step(actions), envs.step(actions))


@every_model
@pytest.mark.filterwarnings("ignore:.*infinity")
def test_a_raw_observation_is_the_named_arrays(model):
    env = gymnasium.make(id_of(model), set=SHORT[model], observation="raw").unwrapped
    check_env(env, skip_render_check=True)
    arrays, info = env.reset(seed=0)
    assert list(arrays) == env.feature_names
    np.testing.assert_equal(arrays, info["observation"])


@pytest.mark.parametrize(
    ("scenario", "changes"),
    [
        *((MODELS[model].example, {}) for model in MODELS),
        ("inspection/turbine", {"components.0.degraded.scale_years": 9}),
        ("replacement/park", {}),
        ("grouping/farm-64", {"training.gains": False}),
        ("crews/farm-50", {"training.observation": "paper"}),
        ("erosion/mild", {"training.observation": "paper"}),
        ("farm/monitored", {"components.4.rate_per_year": None}),
    ],
)
def test_each_feature_has_a_name_of_its_own(scenario, changes):
    model = scenario.partition("/")[0]
    changes = {key: value for key, value in (SHORT[model] | changes).items() if value is not None}
    env = gymnasium.make(id_of(model), scenario=scenario, set=changes).unwrapped
    assert (len(set(env.feature_names)),) == env.observation_space.shape
    assert len(set(env.feature_names)) == len(env.feature_names)


@pytest.mark.parametrize(
    ("model", "training", "feature", "array"),
    [
        ("inspection", {}, "weeks_since_inspection", lambda seen: seen["weeks_since_inspection"]),
        ("inspection", {}, "work_due", lambda seen: seen["work_due"]),
        ("replacement", {}, "month_3", lambda seen: seen["month"] == 3),
        ("grouping", {"gains": False}, "rank_2.age", lambda seen: seen["age"][:, 1]),
        ("crews", {}, "free_crews", lambda seen: (seen["crew_work_left"] == 0).sum(axis=1)),
        (
            "crews",
            {"observation": "paper"},
            "turbine_2.power_day_1",
            lambda seen: seen["power"][:, 1, 1],
        ),
        ("erosion", {}, "belief_damage_sd", lambda seen: seen["belief_damage_sd"]),
        ("farm", {}, "wind", lambda seen: seen["wind_ms"]),
    ],
)
def test_a_feature_rises_with_what_it_is_named_after(model, training, feature, array):
    changes = SHORT[model] | {f"training.{key}": value for key, value in training.items()}
    envs = gymnasium.make_vec(id_of(model), 8, set=changes)
    envs.reset(seed=0)
    envs.action_space.seed(0)
    column = envs.feature_names.index(feature)
    steps = [envs.step(envs.action_space.sample()) for _ in range(15)]
    values = np.concatenate([step[0][:, column] for step in steps])
    named = np.concatenate([array(step[4]["observation"]) for step in steps])
    assert np.ptp(values) > 0
    assert (np.diff(values[named.argsort()]) >= 0).all()


def test_misuse_of_a_batch_is_refused():
    make = partial(gymnasium.make_vec, id_of("inspection"), set={"years": 0.02})
    with pytest.raises(wtmaint.InputError, match="num_envs 0: must be from 1 to 100,000"):
        make(0)
    with pytest.raises(wtmaint.InputError, match="Did you mean `raw`"):
        make(2, observation="row")
    envs = make(2, autoreset_mode=AutoresetMode.DISABLED)
    with pytest.raises(gymnasium.error.ResetNeeded):
        envs.step([0, 0])
    envs.reset()
    for options, words in (
        ({"episode": [1, 2, 3]}, "3 episodes are named for 2"),
        ({"episode": -1}, "whole number from 0"),
        ({"episode": 1, "reset_mask": [True, False]}, "all environments at once"),
        ({"reset_mask": [1, 0]}, "must hold 2 booleans"),
    ):
        with pytest.raises(wtmaint.InputError, match=words):
            envs.reset(options=options)
    with pytest.raises(wtmaint.InputError, match="3 seeds are given for 2"):
        envs.reset(seed=[1, 2, 3])
    for actions in ([0], [0, 2], [0, -1], [0, 0.5]):
        with pytest.raises(wtmaint.InputError, match=r"Discrete\(2\)"):
            envs.step(actions)
    envs.step([0, 1])
    with pytest.raises(wtmaint.InputError, match="the episode is over"):
        envs.step([0, 1])
