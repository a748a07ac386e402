"""Small runs of every model, through public names alone, so that any release can play them.

`python cases.py FILE` records the portable ones, and `python cases.py FILE --all` every one.
"""

import json
import sys
import tempfile
from functools import partial
from pathlib import Path

import gymnasium
import pandas as pd

import wtmaint

HERE = Path(__file__).parent
EPISODES = 12
SMALL = {
    "inspection/blade-age": {"years": 3, "components.0.degraded.scale_years": 3},
    "inspection/turbine": {"years": 3},
    "replacement/single": {},
    "replacement/pair": {"years": 4},
    "grouping/farm-3": {"years": 4},
    "crews/farm-50": {"days": 60, "turbines": 6, "life.scale_days": 30},
    "erosion/mild": {"years": 3, "coating.mean_rate_per_year": 0.8},
    "farm/reference": {"years": 0.5, "turbines": 6, "components.4.rate_per_year": 2},
    "farm/wearing": {"years": 2},
}
RULES = {
    "inspection": ["calendar:interval=9", "risk:threshold=400,stop=20"],
    "replacement": ["calendar:interval=12,first=7"],
    "grouping": ["calendar:interval=12,first=7", "age", "priced:share=0.4,trigger=1"],
    "crews": [
        "calendar:interval=15",
        "predictive:threshold=6",
        "filtered:threshold=6,margin=1,calm=4",
    ],
    "erosion": ["calendar:interval=9", "threshold:damage=0.3", "belief:margin=1,doubt=0.2"],
    "farm": [
        "on-failure",
        "calendar:interval=2",
        "batch:jobs=2,max_wait_days=30",
        "seasonal:jobs=2,max_wait_days=30,months=6,wind_ms=12,renew=0",
    ],
}
STATES = {
    "inspection": "turbine,last_renewed,last_inspected,failed\nA,2024-05-01,2025-11-01,no\n"
    "B,2025-02-01,,yes\n",
    "replacement": "turbine,last_renewed\nA,2025-05-01\n",
    "grouping": "turbine,last_renewed,failed\nA,2023-05-01,no\nB,2025-02-01,yes\nC,2024-08-01,no\n",
    "crews": "turbine,remaining_life_days,failed\n"
    + "".join(f"T{k},{4 * k},{'yes' if k == 3 else 'no'}\n" for k in range(1, 7)),
    "erosion": "turbine,last_renewed,last_inspected,damage\nA,2024-05-01,2025-11-01,0.4\n"
    "B,2025-02-01,,\n",
    "farm": "turbine,component,last_serviced,failed\n"
    + "".join(f"T{k},major repair,2025-0{k}-01,{'yes' if k < 3 else 'no'}\n" for k in range(1, 7)),
}


def model_of(scenario):
    return scenario.partition("/")[0]


def given_rules(scenario):
    rules = ["never", *RULES[model_of(scenario)]]
    return wtmaint.evaluate(scenario, rules, set=SMALL[scenario], episodes=EPISODES).tables


def environment(scenario):
    name = f"wtmaint/{model_of(scenario).title()}-v0"
    env = gymnasium.make(name, scenario=scenario, set=SMALL[scenario])
    features, info = env.reset(seed=0, options={"episode": 2})
    names, rows = list(info["observation"]), []
    for step in range(10):
        features, reward, *_ = env.step(env.action_space.start + (step % 3 == 0))
        rows.append([reward, *features[:24].tolist()])
    return {"steps": pd.DataFrame(rows), "observed": pd.DataFrame({"name": names})}


def tuned_rules(scenario):
    return wtmaint.evaluate(scenario, set=SMALL[scenario], episodes=EPISODES).tables


def solved(scenario):
    return wtmaint.solve(scenario, set=SMALL[scenario]).tables


def advised(scenario):
    with tempfile.TemporaryDirectory() as folder:
        state = Path(folder, "state.csv")
        state.write_text(STATES[model_of(scenario)])
        changes = SMALL[scenario]
        return wtmaint.advise(scenario, state, "2026-03-10", set=changes, episodes=EPISODES).tables


def trained(model, algo):
    return wtmaint.train(HERE / f"format-1/{model}.yaml", algo).tables


def _cases(run, scenarios):
    return {f"{run.__name__} {scenario}": partial(run, scenario) for scenario in scenarios}


# No search and no training, in which a processor's last digits could tip a choice.
PORTABLE = _cases(given_rules, SMALL) | _cases(environment, SMALL)
PORTABLE_TABLES = ("summary", "episodes", "steps", "observed")
_ONE_A_MODEL = {model_of(scenario): scenario for scenario in reversed(SMALL)}.values()
_SOLVABLE = ["inspection/blade-age", "replacement/single", "replacement/pair", "grouping/farm-3"]
ALL = PORTABLE | _cases(tuned_rules, SMALL) | _cases(solved, _SOLVABLE)
ALL |= _cases(advised, _ONE_A_MODEL)
ALL |= {f"trained {m} {algo}": partial(trained, m, algo) for m in RULES for algo in ("ppo", "dqn")}


def record(case, tables=None):
    """A case's tables, each as a list of values by column."""
    return {
        name: {
            str(column): [None if pd.isna(value) else value for value in values.tolist()]
            for column, values in table.items()
        }
        for name, table in case().items()
        if tables is None or name in tables
    }


if __name__ == "__main__":
    cases, kept = (ALL, None) if "--all" in sys.argv else (PORTABLE, PORTABLE_TABLES)
    lines = [f"{json.dumps(name)}: {json.dumps(record(cases[name], kept))}" for name in cases]
    Path(sys.argv[1]).write_text("{\n" + ",\n".join(lines) + "\n}\n")
