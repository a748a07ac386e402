"""The modified block plans' MIP against brute force, and against the paper's own results."""

import itertools
import math

import numpy as np
import pytest

import wtmaint
from tests.helpers import problem_of
from wtmaint.models.replacement.solver import planner
from wtmaint.models.replacement.solver.joint import build_pair
from wtmaint.models.replacement.solver.modifiedmip import ModifiedProgram
from wtmaint.renewals.evaluation import cost_of
from wtmaint.renewals.fleet import NEVER, no_work

SINGLE, PAIR = "replacement/single", "replacement/pair"
BRIEF = {"components.0.life": {"shape": 3, "scale_months": 4}}
BRIEF_PAIR = BRIEF | {"components.1.life": {"shape": 3, "scale_months": 5}}


def rows_of_ages(months, repeats):
    """Every choice of blocks, with every critical age up to the gap before each."""
    for has_block in itertools.product((False, True), repeat=months):
        blocks = np.flatnonzero(has_block)
        before = blocks[-1] - months if repeats and len(blocks) else -1
        for ages in itertools.product(*(range(1, g + 1) for g in np.diff(blocks, prepend=before))):
            row = np.full(months, NEVER)
            row[blocks] = ages
            yield row


@pytest.mark.parametrize(
    ("name", "changes", "months", "shared"),
    [
        (SINGLE, BRIEF | {"setup_cost": 2}, 6, False),
        (SINGLE, BRIEF | {"years": 0.5}, 6, False),
        (SINGLE, BRIEF | {"turbines": 2, "setup_cost": 5}, 6, False),
        (PAIR, BRIEF_PAIR, 4, False),
        (PAIR, BRIEF_PAIR, 4, True),
        (PAIR, BRIEF_PAIR | {"max_jobs_per_month": 1}, 4, False),
        (PAIR, BRIEF_PAIR | {"years": 1 / 3}, 4, False),
    ],
)
def test_it_finds_the_best_of_all_plans_and_proves_it(name, changes, months, shared):
    problem = problem_of(name, changes)
    fleet = problem.fleet if problem.ends else problem.fleet.for_cycle(months)
    rows = list(rows_of_ages(months, repeats=not problem.ends))
    plans = map(np.array, itertools.product(rows, repeat=len(fleet.kind)))
    allowed = (
        ages
        for ages in plans
        if fleet.keeps_to_the_cap(ages) and not (shared and np.ptp(1 * (ages == NEVER), 0).any())
    )
    best = min(cost_of(fleet, ages) for ages in allowed)
    pair = build_pair(problem.scenario, fleet)

    ages, bound = ModifiedProgram(fleet, pair, months, shared, math.inf).solve(math.inf)
    assert (ages != NEVER).any()
    assert [cost_of(fleet, ages), bound] == pytest.approx([best, best], rel=1e-7)

    ages, bound = ModifiedProgram(fleet, pair, months, shared, work=1).solve(math.inf)
    assert ages is None
    assert 0.7 * best < bound <= best * (1 + 1e-7)


def test_solve_proves_the_papers_plan_for_one_part():
    (row,) = wtmaint.solve(SINGLE, "modified-block:method=mip").itertuples()
    assert row.exact == pytest.approx(39.855, abs=1e-3)
    assert row.gap == pytest.approx(0, abs=1e-7)


@pytest.mark.parametrize("order", [1, -1])
def test_it_mends_a_search_that_found_nothing_in_either_order_of_the_parts(order, monkeypatch):
    parts = wtmaint.load(PAIR, BRIEF_PAIR).as_written()["components"]
    changes = {"components": parts[::order], "years": 0.5}
    searched = problem_of(PAIR, changes)
    expected = searched.exact(searched.rule("modified-block", {}))
    monkeypatch.setattr(planner, "_searched_modified_blocks", lambda *_: {6: no_work(2, 6)})
    problem = problem_of(PAIR, changes)
    plan = problem.rule("modified-block", {"method": "mip"})
    assert problem.exact(plan) <= expected * (1 + 1e-7) < problem.exact(problem.rule("never", {}))


def test_more_than_two_units_are_refused(refused):
    message = refused("solve replacement/turbine --policy modified-block:method=mip")
    assert "two units at most, and there are 6; leave out `method`" in message
