"""Every model's simulators, batches and encodings can be copied and pickled."""

import copy
import pickle
from datetime import date

import numpy as np
import pytest

from tests.helpers import SHORT, batch_of, problem_of
from wtmaint.engine.fleetstate import FleetState
from wtmaint.models import MODELS

pytestmark = [
    pytest.mark.parametrize("model", MODELS),
    pytest.mark.parametrize(
        "copied", [copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))], ids=["copy", "pickle"]
    ),
]
CALENDAR = {"interval": 3}


def outlook_of(scenario):
    """For a fleet whose parts are all 200 days old."""
    form = scenario.state_form()
    turbines = [f"T{k}" for k in range(form.turbines or 2)]
    components = [name for name, count in form.components.items() for _ in range(count)]
    values = {name: np.full((len(turbines), len(components)), np.nan) for name in form.columns}
    values["last_renewed"][:] = 200
    state = FleetState(date(2027, 5, 17), turbines, components, values)
    return MODELS[scenario.model].outlook(scenario, state)


def played(batch, policy, steps):
    """Each step's observation, and then the ledger."""
    seen = []
    for _ in range(steps):
        batch.step(policy(batch.observation))
        seen.append({name: array.tolist() for name, array in batch.observation.items()})
    return [*seen, batch.ledger.tolist()]


@pytest.mark.parametrize("from_today", [False, True])
def test_a_copy_of_a_batch_plays_on_by_itself(model, copied, from_today):
    simulator = problem_of(MODELS[model].example, SHORT[model])
    if from_today:
        simulator = outlook_of(simulator.scenario)
    batch, policy = batch_of(simulator, 3), simulator.rule("calendar", CALENDAR)
    played(batch, policy, 4)
    twin = copied(batch)
    expected = played(batch, policy, 8)
    assert expected[0] != expected[1]
    assert played(twin, policy, 8) == expected
    assert not any(array.flags.writeable for array in twin.observation.values())
    for name, array in batch.state.items():
        assert np.array_equal(twin.state[name], array), name
        assert not np.shares_memory(twin.state[name], array), name


def test_a_used_simulator_and_its_encoding_can_be_copied(model, copied):
    simulator = problem_of(MODELS[model].example, SHORT[model] | {"episodes": 5})
    policy = simulator.rule("calendar", CALENDAR)
    simulator.plan_tables(lambda observation: policy(observation))
    encoding = simulator.encoding(simulator.scenario.training_for("ppo"))
    batch = batch_of(simulator, 3)
    assert played(batch_of(copied(simulator), 3), policy, 5) == played(batch, policy, 5)
    features = encoding.features(batch.observation)
    assert np.array_equal(copied(encoding).features(batch.observation), features)
