import re
import time
from collections import defaultdict
from pathlib import Path

import numpy as np

import wtmaint
from wtmaint.models import MODELS
from wtmaint.numerics.keys import Stream, keys_of_episodes

ROOT = Path(__file__).parents[1]

# A blade that wears fast over a short horizon, so that every decision matters and costs little.
SMALL = (
    "inspection/blade-inspected --set years=4 --set components.0.degraded.scale_years=2 "
    "--set components.0.critical.scale_years=0.5 --episodes 300"
)
BRIEFLY = (
    "--set training.environments=64 --set training.batch_size=512 --set training.validations=2 "
    "--set training.imitation_steps=2000 --set training.validation_episodes=50 "
    "--set training.rollout_steps=16"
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


# Each model's example, cut down until a command on it takes a moment.
SHORT = defaultdict(dict) | {
    "inspection": {"years": 3, "components.0.degraded.scale_years": 3},
    "replacement": {"years": 3},
    "grouping": {"years": 3},
    "crews": {"days": 40, "turbines": 6, "life.scale_days": 30},
    "erosion": {"years": 1.5, "coating.mean_rate_per_year": 0.8},
    "farm": {"years": 0.3, "turbines": 6, "components.4.rate_per_year": 2},
}


def flags(changes):
    return " ".join(f"--set {key}={value}" for key, value in changes.items())


def widest_table(output):
    """A table is a paragraph with a rule of dashes."""
    tables = [text for text in output.split("\n\n") if re.search(r"^-+(  -+)+$", text, re.M)]
    return max((len(line) for table in tables for line in table.splitlines()), default=0)


def batch_of(problem, episodes):
    return problem.batch(
        keys_of_episodes(problem.scenario.seed, Stream.SCORING, np.arange(episodes))
    )


def agree(summary, column="exact"):
    """Whether each simulated mean lies within four standard errors of another column."""
    return ((summary["mean"] - summary[column]).abs() <= 4 * summary["stderr"] + 1e-9).all()
