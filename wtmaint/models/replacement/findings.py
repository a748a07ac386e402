"""What `solve` says beyond a plan's cost: its saving, its bound, and why parts are left out."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from wtmaint.engine.simulator import Policy
from wtmaint.models.replacement.policies import JointRule, Plan
from wtmaint.models.replacement.scenario import LONGEST_CYCLE_YEARS, ReplacementScenario
from wtmaint.models.replacement.solver import Evaluator, Planner
from wtmaint.models.replacement.words import a_few
from wtmaint.output.rounding import estimate
from wtmaint.renewals.blocks import best_intervals
from wtmaint.renewals.fleet import Fleet


def solver_columns(policy: Policy, planner: Planner, evaluator: Evaluator) -> dict[str, Any]:
    """The cells that `solve` adds to a policy's row of the summary."""
    if not isinstance(policy, Plan | JointRule) or (cost := evaluator.cost(policy)) is None:
        return {}
    origin = policy.origin
    columns: dict[str, Any] = {}
    if not planner.scenario.horizon:
        columns["cycle_years"] = policy.months / 12
    if not origin.is_optimised or origin.settings.get("seasons") is False:
        return columns
    kept = {key: value for key, value in origin.settings.items() if key == "shared"}
    ignoring_seasons = evaluator.cost(planner.solve(origin.rule, kept | {"seasons": False}))
    columns["saving"] = None if ignoring_seasons is None else ignoring_seasons - cost
    if origin.rule == "block" or origin.settings.get("method") == "mip":
        bound = min([cost, *(result.block_bound for result in origin.by_cycle.values())])
        columns["block_bound"] = bound
        columns["gap"] = (cost - bound) / (cost or 1)
    return columns


def remark_on(row: Mapping[Any, Any], policy: Policy) -> str:
    """What a row of the summary gains from the seasons, and how near it is to its bound."""
    cost = row["exact"]
    saving = row.get("saving", math.nan)
    gap = row.get("gap", math.nan)
    kind = policy.origin.rule.replace("-", " ") if isinstance(policy, Plan) else ""
    clauses = []
    if abs(saving) > 1e-9 * cost:
        verb = "saves" if saving > 0 else "loses"
        size = (
            f"{estimate(abs(saving), digits=3)} {row['unit']} ({abs(saving) / (cost + saving):.1%})"
        )
        clauses.append(f"{verb} {size} over ignoring the seasons")
    if gap > 1e-7:
        bound = estimate(row["block_bound"])
        clauses.append(f"lies within {gap:.2%} of the bound on {kind} plans, {bound}")
    elif gap >= 0:
        clauses.append(f"is proven the best {kind} plan of the lengths tried")
    return f"{row['policy']} {', and '.join(clauses)}." if clauses else ""


def beyond_the_cycles(
    scenario: ReplacementScenario, fleet: Fleet, policy: Policy
) -> dict[str, int]:
    """The best interval of each component for which it is well above any cycle that was tried."""
    if scenario.horizon or not isinstance(policy, Plan) or not policy.origin.by_cycle:
        return {}
    intervals = best_intervals(fleet, fleet.setup / scenario.units)
    return {
        scenario.components[kind].name: months
        for kind, months in zip(fleet.kind, intervals.tolist(), strict=True)
        if months > 1.2 * max(policy.origin.by_cycle)
    }


def advice_on_cycles(intervals: Mapping[str, int]) -> str:
    """`intervals` are from `beyond_the_cycles`."""
    years = round(max(intervals.values()) / 12)
    remedy = f"--set cycle_years={years}" if years <= LONGEST_CYCLE_YEARS else "--policy calendar"
    names = a_few(list(intervals))
    return f"The best interval for the {names} is longer than any cycle tried; try {remedy}."


def reasons_for_no_work(
    scenario: ReplacementScenario, fleet: Fleet, policy: Policy
) -> dict[str, str]:
    """For each component, why a solver's policy leaves it to fail, if it does."""
    if not (isinstance(policy, Plan | JointRule) and policy.origin.is_optimised):
        return {}
    income = scenario.monthly_income()
    needs_longer_cycle = beyond_the_cycles(scenario, fleet, policy)
    reasons = {}
    for part in scenario.components:
        if not part.wears:
            reason = "a part with a shape of 1 or less does not wear out"
        elif min(part.preventive.by_month(income)) >= max(part.corrective.by_month(income)):
            reason = "preventive work costs no less than a failure"
        elif part.name in needs_longer_cycle:
            reason = "the cycles tried are too short for a block to pay"
        elif scenario.is_capped:
            reason = "such work does not pay, or the cap leaves no room for it"
        else:
            reason = "such work would cost more than the failures that it prevents"
        reasons[part.name] = reason
    return reasons


def guarantees(scenario: ReplacementScenario, fleet: Fleet) -> Iterator[str]:
    """For which components the paper's Theorems 2 and 3 guarantee that some block pays."""
    names_by_verdict = defaultdict(list)
    for kind, part in enumerate(scenario.components):
        match _theorems_met(fleet, kind) if part.wears else (False, False):
            case True, True:
                verdict = "guaranteed by Theorems 2 and 3"
            case True, False:
                verdict = "guaranteed by Theorem 2"
            case False, True:
                verdict = "guaranteed by Theorem 3"
            case _:
                verdict = "not guaranteed by Theorem 2 or 3"
        names_by_verdict[verdict].append(part.name)
    for verdict, names in names_by_verdict.items():
        claim = f"That some fixed interval pays for the {a_few(names)}"
        yield f"{claim} is {verdict} of Schouten (2019)."


def _theorems_met(fleet: Fleet, kind: int) -> tuple[bool, bool]:
    """Each theorem asks for a ratio of costs below (1 - CV²) / 2, with CV that of the life.

    Theorem 2 takes the mean preventive price. Theorem 3 takes the cheapest month's, and adds what
    the seasons do to the failures after that month.
    """
    survival = fleet.survival[kind]
    preventive = fleet.preventive[kind] + fleet.setup
    corrective = fleet.corrective[kind]
    with np.errstate(all="ignore"):
        second_moment = (2 * np.arange(len(survival)) + 1) @ survival
        limit = (2 - second_moment / fleet.mean_life[kind] ** 2) / 2
        after_cheapest = (preventive.argmin() + np.arange(1, fleet.density.shape[1])) % 12
        timing = fleet.density[kind, 1:] @ (corrective[after_cheapest] / corrective.mean() - 1)
        theorem_2 = preventive.mean() / corrective.mean() < limit
        theorem_3 = preventive.min() / corrective.mean() + timing < limit
    return bool(theorem_2), bool(theorem_3)
