"""`advise`: what to do next, from the fleet's state today, and what the coming years will cost."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from wtmaint.engine.memory import fresh
from wtmaint.engine.montecarlo import Episodes
from wtmaint.engine.outlook import Outlook, PlannedJob
from wtmaint.engine.statistics import paired_gain
from wtmaint.engine.tuning import merit
from wtmaint.inputs.dates import DateOrder
from wtmaint.inputs.errors import refuse
from wtmaint.inputs.phrases import counted, joined
from wtmaint.models import MODELS
from wtmaint.numerics.keys import Stream
from wtmaint.output import planviews
from wtmaint.output.keyfigures import key_figures
from wtmaint.output.summaries import sign_of
from wtmaint.output.wording import rounded
from wtmaint.runs.request import RunLookup
from wtmaint.runs.study import Context, Outcome
from wtmaint.scenarios.booked import Booked, read_bookings, read_today
from wtmaint.scenarios.choices import PolicyName, RuleChoice, ordinary_rule, read_choices
from wtmaint.scenarios.loading import Changes, Source, read_changes
from wtmaint.scenarios.statefile import read_state
from wtmaint.studies.scoring.budget import play_with_budget
from wtmaint.studies.scoring.candidates import Candidate, prepare
from wtmaint.studies.scoring.findings import Comparison
from wtmaint.studies.scoring.study import ScenarioStudy, read_criterion
from wtmaint.studies.scoring.summary import Played, play_all, scored_tables, summarise

if TYPE_CHECKING:
    from wtmaint.output.figures import Chart

_MICROSECONDS_OF_SCORING = 1_200_000
"""By the model's own estimate of an episode's work, and never by the clock."""
_FEWEST_EPISODES = 40
_KEY_ROWS = 12
_PLAN_COLUMNS = (
    *("date", "turbine", "component", "action"),
    *("expected_cost", "reason", "cost_of_waiting"),
)


class Advise(ScenarioStudy):
    name = "advise"
    has_workbook = True
    draws_inputs = True

    def __init__(
        self,
        lookup: RunLookup,
        scenario: Source,
        state: str | Path,
        today: str | date | None = None,
        policy: PolicyName | None = None,
        booked: Booked | None = None,
        date_order: DateOrder | None = None,
        tune_for: str | None = None,
        set: Changes | None = None,
        seed: int | None = None,
        episodes: int | None = None,
    ) -> None:
        super().__init__(lookup, scenario, read_changes(set, seed=seed, episodes=episodes))
        form = self.scenario.state_form()
        day = read_today(today, date_order)
        bookings = read_bookings(booked or (), form, day, date_order)
        self.state = replace(read_state(Path(state), form, day, date_order), bookings=bookings)
        refuse(self.scenario.state_faults(self.state))
        self.pinned = [] if today else ["--today", self.state.today.isoformat()]
        if "episodes" not in self.scenario.model_fields_set:
            affordable = _MICROSECONDS_OF_SCORING / (form.microseconds * len(self.state.turbines))
            episodes = max(_FEWEST_EPISODES, int(float(f"{affordable:.1g}")))
            fewer = {"episodes": min(episodes, self.scenario.episodes)}
            self.scenario = self.scenario.model_copy(update=fewer)
        self.tune_for = read_criterion(tune_for)
        self.choices = read_choices(None if policy is None else [policy], self.scenario, lookup)

    def run(self, context: Context) -> Outcome:
        with context.progress("preparing the model", None):
            outlook = MODELS[self.scenario.model].outlook(self.scenario, self.state)
        advised = self._best_candidate(outlook, context)
        idle = prepare(outlook, RuleChoice("never", "never"), context)
        rule = ordinary_rule(self.scenario)
        ordinary = prepare(outlook, rule, context, self.tune_for) if rule else None
        listed = [idle, advised, *filter(None, [ordinary])]
        candidates = list({each.label: each for each in listed}.values())
        row = [each.label for each in candidates].index(advised.label)
        others = [each for each in candidates if each.label != advised.label]
        played = dict(play_all(outlook, others, context))
        with context.progress("scoring the plan", self.scenario.episodes) as advance:
            threads = 1 if advised.is_users_own else context.threads
            scored, budget = play_with_budget(outlook, advised.policy, threads, advance)
        played[advised.label] = scored
        played = {each.label: played[each.label] for each in candidates}
        summary = summarise(outlook, candidates, [None] * len(candidates), played, None)
        if ordinary:
            _add_gains_on(summary, played, played[ordinary.label])
        summary.insert(list(summary).index("plan"), "advised", summary.index == row)
        plan = _plan_table(outlook, advised)
        tables = {
            "summary": summary,
            "plan": plan,
            "budget": budget.assign(currency=outlook.budget_unit()),
            **scored_tables(outlook, played),
        }
        comparison = Comparison(summary, played, self.scenario)
        if ordinary and ordinary.label != advised.label:
            practice = f"the ordinary practice of {ordinary.decision}"
            finding = f"{comparison.verdict(row, -1, practice)} From today it"
        elif ordinary:
            finding = f"{comparison.opening(row)} is ordinary practice. From today it"
        else:
            finding = f"From today, {advised.decision}"
        finding += f" {comparison.result(row)}"
        if comparison.beats(0, row):
            finding += f", but {comparison.against(row, 0)}"
        finding += f". {self._next_work(plan)}."
        key_notes = [
            *self._seen_to(plan, outlook),
            *comparison.spelling(row),
            *comparison.plan(row),
        ]
        notes = key_notes + comparison.spread(row) + outlook.caveats() + self.scenario.legend()
        return Outcome(tables, finding, notes, key_notes=key_notes)

    @staticmethod
    def chosen_row(summary: pd.DataFrame) -> int:
        """The first release marked no row, and had the advised one last."""
        return int(summary["advised"].to_numpy().argmax()) if "advised" in summary else -1

    @classmethod
    def key_views(cls, tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
        figures = key_figures(tables, cls.chosen_row(tables["summary"]))
        return figures | cls.further_views(tables, _KEY_ROWS)

    @staticmethod
    def charts(model: str | None) -> Mapping[str, Chart]:
        from wtmaint.output import charts, plancharts  # Matplotlib

        return {**plancharts.CHARTS, "comparison": charts.CHARTS["comparison"]}

    @staticmethod
    def further_views(tables: Mapping[str, pd.DataFrame], rows: int) -> dict[str, pd.DataFrame]:
        if not {"plan", "budget"} <= tables.keys():
            return {}
        return planviews.budget(tables["budget"], rows // 2) | planviews.plan(tables["plan"], rows)

    def _best_candidate(self, outlook: Outlook, context: Context) -> Candidate:
        """The policy that was named, or else the best of those that the model advises."""
        choices = self.choices or [RuleChoice(name, name) for name in outlook.advised()]
        candidates = [prepare(outlook, choice, context, self.tune_for) for choice in choices]
        episodes = max(self.scenario.episodes // 4, 1)

        def merit_of(candidate: Candidate) -> float:
            policy = candidate.policy
            return merit(outlook, policy, episodes, Stream.TUNING, self.tune_for, context.threads)

        return max(candidates, key=merit_of) if len(candidates) > 1 else candidates[0]

    def _seen_to(self, plan: pd.DataFrame, outlook: Outlook) -> Iterator[str]:
        """When each of today's failures and defects is seen to, which may lie far down the plan."""
        parts = ["turbine", "component"]
        first_dates = plan.groupby(parts)["date"].min().to_dict()
        repairs = plan[plan["action"] == outlook.phased_action].groupby(parts)["date"]
        last_phases = repairs.max().to_dict()

        def when(part: tuple[str, str], has_failed: bool) -> str:
            name = " ".join(filter(None, part))
            if part not in first_dates:
                return f"{name} not within the plan"
            said = f"{name} {self._on(first_dates[part])}"
            remarks = []
            if part in last_phases and not has_failed:
                remarks.append("after it is expected to fail")
            if part in last_phases and last_phases[part] > first_dates[part]:
                remarks.append(f"its last phase begins on {last_phases[part]}")
            return f"{said} ({'; '.join(remarks)})" if remarks else said

        if failures := [when(part, has_failed=True) for part in self.state.failed()]:
            yield f"What has failed is seen to: {joined(failures, most=8)}."
        if defects := [when(part, has_failed=False) for part in self.state.defective()]:
            yield f"Known defects are seen to: {joined(defects, most=8)}."

    def _next_work(self, plan: pd.DataFrame) -> str:
        if plan.empty:
            return "No work is due unless something fails"
        day = plan["date"].iloc[0]
        costs = plan.loc[plan["date"] == day, "expected_cost"]
        total = f"{rounded(costs.sum())} {self.scenario.currency}"
        return f"The next work is {counted(len(costs), 'job')} {self._on(day)}, for {total}"

    def _on(self, day: str) -> str:
        return "today" if day == self.state.today.isoformat() else f"on {day}"


def _add_gains_on(summary: pd.DataFrame, played: Played, ordinary: Episodes) -> None:
    """Give each row its gain on ordinary practice, beside its `gain` on doing nothing."""
    gains = pd.DataFrame(
        paired_gain(each.objective, ordinary.objective, sign_of(summary), each.draws)
        for each in played.values()
    )
    summary.insert(list(summary).index("plan"), "gain_on_ordinary", gains["gain"])
    summary.insert(list(summary).index("plan"), "gain_on_ordinary_stderr", gains["gain_stderr"])


def _plan_table(outlook: Outlook, advised: Candidate) -> pd.DataFrame:
    """The jobs by their dates, and the most urgent of a date first."""
    jobs = pd.DataFrame(outlook.jobs(fresh(advised.policy)), columns=PlannedJob._fields)
    dates = outlook.dates().astype(str)[jobs["step"].to_numpy(int)]
    jobs["date"] = np.where(jobs["at_once"], outlook.state.today.isoformat(), dates)
    jobs = jobs.sort_values(["date", "urgency"], ascending=[True, False], kind="stable")
    plan = jobs[list(_PLAN_COLUMNS)].astype({"expected_cost": float, "cost_of_waiting": float})
    return plan.reset_index(drop=True)
