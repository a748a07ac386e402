import time
from pathlib import Path

import wtmaint
from wtmaint.models import MODELS

ROOT = Path(__file__).parents[1]

# A blade that wears fast over a short horizon, so that every decision matters and costs little.
SMALL = (
    "inspection/blade-inspected --set years=4 --set components.0.degraded.scale_years=2 "
    "--set components.0.critical.scale_years=0.5 --episodes 300"
)
BRIEFLY = (
    "--set training.environments=64 --set training.batch_size=512 --set training.validations=4"
)


def problem_of(scenario, changes=()):
    loaded = wtmaint.load(scenario, changes)
    return MODELS[loaded.model].problem(loaded)


def write(name, content):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def wait_for(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return found
