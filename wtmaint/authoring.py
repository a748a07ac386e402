"""All that the author of a model needs. These names stay, wherever their code moves.

`examples/filters` is a whole model that imports from here alone.
"""

import importlib
from typing import TYPE_CHECKING, Any

from wtmaint.engine.abilities import Coach, Correctable, Encoding, Learnable, Solvable
from wtmaint.engine.batches import ArrayBatch, require_under_way, switches, whole_actions
from wtmaint.engine.budgets import EpisodeBudget
from wtmaint.engine.fleetstate import FleetState, StateForm
from wtmaint.engine.income import EarningScenario
from wtmaint.engine.ledger import LedgerEntry, indicator, part
from wtmaint.engine.model import Model
from wtmaint.engine.outlook import FleetOutlook, Outlook, PlannedJob, days_from, months_from
from wtmaint.engine.rules import Parameter, Rule, Settings
from wtmaint.engine.scenario import Objective, Scenario
from wtmaint.engine.simulator import Batch, Observation, Policy, Search, Simulator
from wtmaint.engine.tracing import Rows, each_step
from wtmaint.engine.training import Aid, Training
from wtmaint.inputs.errors import InputError
from wtmaint.inputs.fields import (
    ESTIMATE,
    Amount,
    Count,
    Label,
    Positive,
    Seasonal,
    Share,
    by_month,
)
from wtmaint.inputs.schema import ConflictError, Section
from wtmaint.lifetimes.weibull import Lifetime
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints, Keys

if TYPE_CHECKING:
    from wtmaint.numerics.kernel import inlined, kernel
    from wtmaint.numerics.streams import branch, normal, uniform
    from wtmaint.output.figures import Chart, Tables, canvas

__all__ = [
    "ESTIMATE",
    "Aid",
    "Amount",
    "Array",
    "ArrayBatch",
    "Batch",
    "Bools",
    "Chart",
    "Coach",
    "ConflictError",
    "Correctable",
    "Count",
    "EarningScenario",
    "Encoding",
    "EpisodeBudget",
    "FleetOutlook",
    "FleetState",
    "Floats",
    "InputError",
    "Ints",
    "Keys",
    "Label",
    "Learnable",
    "LedgerEntry",
    "Lifetime",
    "Model",
    "Objective",
    "Observation",
    "Outlook",
    "Parameter",
    "PlannedJob",
    "Policy",
    "Positive",
    "Rows",
    "Rule",
    "Scenario",
    "Search",
    "Seasonal",
    "Section",
    "Settings",
    "Share",
    "Simulator",
    "Solvable",
    "StateForm",
    "Tables",
    "Training",
    "branch",
    "by_month",
    "canvas",
    "days_from",
    "each_step",
    "indicator",
    "inlined",
    "kernel",
    "months_from",
    "normal",
    "part",
    "require_under_way",
    "switches",
    "uniform",
    "whole_actions",
]

# These need Numba or Matplotlib, which checking a scenario must not wait for.
_ON_FIRST_USE = {
    "inlined": "wtmaint.numerics.kernel",
    "kernel": "wtmaint.numerics.kernel",
    "branch": "wtmaint.numerics.streams",
    "normal": "wtmaint.numerics.streams",
    "uniform": "wtmaint.numerics.streams",
    "Chart": "wtmaint.output.figures",
    "Tables": "wtmaint.output.figures",
    "canvas": "wtmaint.output.figures",
}


def __getattr__(name: str) -> Any:
    if name not in _ON_FIRST_USE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(_ON_FIRST_USE[name]), name)
