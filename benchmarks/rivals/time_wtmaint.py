"""Time jobs in whichever wtmaint Python imports: a line of JSON comes in, and seconds go out."""

import functools
import json
import logging
import sys
import time

from threadpoolctl import threadpool_limits

import wtmaint
from wtmaint.engine.montecarlo import play as play_episodes
from wtmaint.learning.trainer import learn
from wtmaint.models import MODELS

SCORING_STREAM = 0
BRIEFLY = {"steps": 40_000, "imitate": "none", "validations": 1, "validation_episodes": 10}


def simulator_of(scenario, changes=()):
    loaded = wtmaint.load(scenario, changes)
    return MODELS[loaded.model].problem(loaded)


def play(scenario, rule, settings, episodes):
    simulator = simulator_of(scenario)
    policy = simulator.rule(rule, settings)
    return lambda: play_episodes(simulator, policy, episodes, SCORING_STREAM)


def train(scenario, changes):
    simulator = simulator_of(scenario, changes | {f"training.{k}": v for k, v in BRIEFLY.items()})
    training = simulator.scenario.training_for(simulator.scenario.training.algo)
    return lambda: learn(simulator, training, seed=0)


def solve(scenario):
    return lambda: wtmaint.solve(scenario, threads=1)


def weather(file):
    return lambda: wtmaint.load("farm/reference", {"site.climate": None, "site.weather": file})


def fit(file):
    return lambda: wtmaint.fit(file, since="1990-01-01", until="2020-01-01", turbines=1000)


@functools.lru_cache(maxsize=1)
def prepared(line):
    arguments = json.loads(line)
    jobs = {job.__name__: job for job in (play, train, solve, weather, fit)}
    return jobs[arguments.pop("job")](**arguments)


logging.disable(logging.WARNING)
threadpool_limits(1)
for line in sys.stdin:
    work = prepared(line)
    start = time.perf_counter()
    work()
    print(time.perf_counter() - start, flush=True)
