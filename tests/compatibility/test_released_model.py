"""A model that uses the optional methods of release 0.1's `Problem`, and its `Outlook`."""

import importlib
import sys
from dataclasses import replace
from types import SimpleNamespace

import pytest

import wtmaint
import wtmaint.models
from tests.compatibility.cases import HERE
from tests.helpers import write
from wtmaint.engine.fleetstate import StateForm
from wtmaint.engine.outlook import MOST_JOBS, Outlook, PlannedJob, months_from
from wtmaint.models import MODELS

SCENARIO = HERE / "release-0.1/filters/template.yaml"


@pytest.fixture(autouse=True)
def extended_filters(monkeypatch):
    monkeypatch.setattr(
        wtmaint.models, "__path__", [*wtmaint.models.__path__, str(SCENARIO.parents[1])]
    )
    monkeypatch.setitem(MODELS._modules, "filters", "wtmaint.models.filters")
    package = importlib.import_module("wtmaint.models.filters")
    module = importlib.import_module("wtmaint.models.filters.problem")

    class Scenario(package.MODEL.schema):
        def unsolvable(self):
            return None

        def solved_by_default(self):
            return ["never"]

        def state_form(self):
            columns = ("last_renewed", "failed")
            return StateForm(1, {"filter": 1}, columns, ("last_renewed",), 100.0, is_whole=True)

    class Problem(module.FiltersProblem):
        def exact(self, policy):
            return 5000.0

        def bound(self):
            return 900.0

        def quick_bound(self):
            return None

        def describe(self, policy):
            return "in words"

        def facts(self, policy):
            return {"gap": 0.5}

        def remarks(self, policies, rows):
            return [f"the gap is {rows[0]['gap']}"]

        def completed(self, name, settings):
            return {"interval": 11} if name == "calendar" else settings

    class FiltersOutlook(Outlook, Problem):
        def __init__(self, scenario, state):
            super().__init__(scenario)
            self.state = state

        def for_tuning(self):
            return Problem(self.scenario).hurried(4)

        def advised(self):
            return ["calendar"]

        def dates(self):
            return months_from(self.state.today, self.steps)

        def spent(self, batch):
            return {"cost": batch.ledger[:2].sum(axis=0), "expected_parts": batch.ledger[2]}

        def jobs(self, policy):
            return [PlannedJob(1, "A", "filter", "change", 200.0, "it is due")][:MOST_JOBS]

    monkeypatch.setattr(package, "MODEL", replace(package.MODEL, schema=Scenario))
    monkeypatch.setattr(module, "build", Problem)
    outlook = SimpleNamespace(build=FiltersOutlook)
    monkeypatch.setitem(sys.modules, "wtmaint.models.filters.outlook", outlook)


def test_solve_shows_its_values_facts_and_remarks():
    results = wtmaint.solve(SCENARIO)
    assert results[["exact", "bound", "gap"]].iloc[0].tolist() == [5000, 900, 0.5]
    assert results.notes == ["never: in words.", "the gap is 0.5"]


def test_its_settings_are_completed_and_its_slow_bound_is_left_out(caplog):
    results = wtmaint.evaluate(SCENARIO, "calendar", episodes=5)
    assert results["policy"].tolist() == ["calendar:interval=11"]
    assert results["bound"].isna().all()
    assert "the bound is left out" in caplog.text


def test_it_advises():
    state = write("state.csv", "turbine,last_renewed\nA,2026-01-01\n")
    results = wtmaint.advise(SCENARIO, state, "2026-03-10")
    assert results["policy"].tolist() == ["never", "calendar:interval=11"]
    assert results.tables["plan"]["date"].tolist() == ["2026-04-01"]
    assert results.tables["budget"]["mean"].sum() == pytest.approx(results["mean"].iloc[1])
