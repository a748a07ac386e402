"""`advise` for 80 turbines, with its default policy, figures and report."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import pandas as pd

import wtmaint
from benchmarks.cases import CASES
from benchmarks.measuring import Figure, benchmark, program, seconds_when_warm


@benchmark
def eighty_turbines(scratch: Path) -> Iterator[Figure]:
    for name, case in CASES.items():
        counted = wtmaint.load(case.scenario).state_form().turbines is not None
        scenario = scratch / f"{name}.yaml"
        scenario.write_text(f"extends: {case.scenario}\n" + "turbines: 80\n" * counted)
        state = wtmaint.init(str(scenario), scratch / f"{name}.csv", state=True)
        if not counted:
            rows = pd.read_csv(state).sample(80, replace=True, random_state=0)
            rows.assign(turbine=range(80)).to_csv(state, index=False)
        advise = partial(program, f"advise {scenario} --state {state}")
        taken = seconds_when_warm(advise)
        # A farm's `campaign` has 20 s more, for its tuning.
        most = 30 if case.scenario.startswith("farm/") else 10
        yield Figure(f"{case.scenario}: advise for 80 turbines", taken, "s", most)
