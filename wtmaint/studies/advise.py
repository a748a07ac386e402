"""`advise`: what to do next, from the fleet's state today, and what the coming years will cost."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.phrases import counted, joined
from wtmaint.models import MODELS
from wtmaint.output.wording import amount, short_name
from wtmaint.runs.request import RunLookup
from wtmaint.runs.study import Context, Outcome
from wtmaint.scenarios.choices import Named, RuleChoice, read_choices
from wtmaint.studies.evaluate import ScenarioStudy, criterion

if TYPE_CHECKING:
    import pandas as pd

    from wtmaint.engine.outlook import Outlook
    from wtmaint.inputs.dates import DateOrder
    from wtmaint.output.figures import Chart
    from wtmaint.studies.entrants import Entrant

_MICROSECONDS_OF_SCORING = 1_200_000
_FEWEST_EPISODES = 40


class Advise(ScenarioStudy):
    name = "advise"

    def __init__(
        self,
        lookup: RunLookup,
        state: str | Path,
        today: str | date | None = None,
        policy: Named | None = None,
        date_order: DateOrder | None = None,
        tune_for: str | None = None,
        **scenario: Any,
    ) -> None:
        from wtmaint.scenarios.statefile import read_state

        super().__init__(lookup, **scenario)
        form, day = self.scenario.state_form(), _day(today, date_order)
        self.state = read_state(Path(state), form, day, date_order)
        self.pinned = [] if today else ["--today", day.isoformat()]
        if "episodes" not in self.scenario.model_fields_set:
            affordable = _MICROSECONDS_OF_SCORING / (form.microseconds * len(self.state.turbines))
            episodes = max(_FEWEST_EPISODES, int(float(f"{affordable:.1g}")))
            episodes = min(episodes, self.scenario.episodes)
            self.scenario = self.scenario.model_copy(update={"episodes": episodes})
        self.tune_for = criterion(tune_for)
        self.choices = read_choices(() if policy is None else [policy], self.scenario, lookup)

    def run(self, context: Context) -> Outcome:
        from wtmaint.studies import scoring
        from wtmaint.studies.budget import budgeted
        from wtmaint.studies.entrants import enter
        from wtmaint.studies.findings import Comparison

        with context.progress("preparing the model", None):
            outlook = MODELS[self.scenario.model].outlook(self.scenario, self.state)
        advised, idle = (
            self._advised(outlook, context),
            enter(outlook, RuleChoice("", "never"), context),
        )
        entrants = [advised] if advised.label == idle.label else [idle, advised]
        played = dict(scoring.play_all(outlook, entrants[:-1], context))
        with context.progress("scoring the plan", self.scenario.episodes) as advance:
            threads = context.threads if advised.saved else 1
            played[advised.label], budget = budgeted(outlook, advised.policy, threads, advance)
        summary = scoring.summarise(outlook, entrants, [None] * len(entrants), played, None)
        plan = _plan_table(outlook, advised)
        tables = {
            "summary": summary,
            "plan": plan,
            "budget": budget.assign(currency=self.scenario.currency),
        }
        tables["episodes"] = scoring.episode_table(outlook, played)
        comparison = Comparison(summary, played)
        finding = (
            f"{self._next_work(plan)}; following {short_name(advised.label)} from today "
            f"{'earns' if comparison.sign > 0 else 'costs'} {comparison.value(-1)}"
        )
        if len(entrants) > 1:
            finding += f", and {comparison.against(1, 0).replace('never', 'doing nothing')}"
        notes = [*self._failures(plan), *scoring.plans_in_words(summary.tail(1))]
        notes += outlook.caveats() + self.scenario.legend()
        return Outcome(tables, f"{finding}.", notes)

    @staticmethod
    def charts(model: str | None) -> Mapping[str, Chart]:
        from wtmaint.output import charts, plancharts

        return {**plancharts.CHARTS, "comparison": charts.CHARTS["comparison"]}

    @staticmethod
    def further_views(tables: Mapping[str, pd.DataFrame], rows: int) -> dict[str, pd.DataFrame]:
        from wtmaint.output import views

        if not {"plan", "budget"} <= tables.keys():
            return {}
        plan, budget = tables["plan"], tables["budget"]
        return {
            f"The plan: {min(rows, len(plan)):,} of the {len(plan):,} rows in plan.csv": views.plan(
                plan.head(rows)
            ),
            f"The budget, in {budget['currency'].iloc[0]}": views.budget(budget.head(rows // 2)),
        }

    def _advised(self, outlook: Outlook, context: Context) -> Entrant:
        from wtmaint.engine.tuning import merit
        from wtmaint.numerics.keys import Stream
        from wtmaint.studies.entrants import enter

        choices = self.choices or [RuleChoice(name, name) for name in outlook.advised()]
        first, *others = (enter(outlook, choice, context, self.tune_for) for choice in choices)
        if not others:
            return first
        episodes, means = max(self.scenario.episodes // 4, 1), (self.tune_for, context.threads)
        return max(
            [first, *others],
            key=lambda entrant: merit(outlook, entrant.policy, episodes, Stream.TUNING, *means),
        )

    def _failures(self, plan: pd.DataFrame) -> list[str]:
        """When each of today's failures is seen to, which may lie far down the plan."""
        first = plan.groupby(["turbine", "component"])["date"].min().to_dict()
        today, said = self.state.today.isoformat(), []
        for part in self.state.failed():
            when = f"on {first[part]}" if part in first else "not within the plan"
            said.append(f"{' '.join(filter(None, part))} {when.replace(f'on {today}', 'today')}")
        return [f"What has failed is seen to: {joined(said, most=8)}."] if said else []

    def _next_work(self, plan: pd.DataFrame) -> str:
        if plan.empty:
            return "No work is due unless something fails"
        first = plan[plan["date"] == plan["date"].iloc[0]]
        day = (
            "today"
            if first["date"].iloc[0] == self.state.today.isoformat()
            else f"on {first['date'].iloc[0]}"
        )
        total = first["expected_cost"].sum()
        cost = f"{amount(total, 10 * total)} {self.scenario.currency}"
        return f"The next work is {counted(len(first), 'job')} {day}, for {cost}"


def _day(today: str | date | None, order: DateOrder | None) -> date:
    from wtmaint.inputs.dates import read_date

    if today is None or isinstance(today, date):
        return today.date() if isinstance(today, datetime) else today or date.today()
    if (seconds := read_date(today, order)) is None:
        hint = "Write it as in 2027-03-31, or add --date-order."
        raise InputError("this is not a date, or could be two", Place(f"--today {today}"), hint)
    return date(1970, 1, 1) + timedelta(seconds=seconds)


def _plan_table(outlook: Outlook, advised: Entrant) -> pd.DataFrame:
    import numpy as np
    import pandas as pd

    from wtmaint.engine.outlook import PlannedJob

    jobs = pd.DataFrame(outlook.jobs(advised.policy), columns=PlannedJob._fields)
    dates = outlook.dates().astype(str)[jobs["step"].to_numpy(int)]
    jobs["date"] = np.where(jobs["at_once"], outlook.state.today.isoformat(), dates)
    jobs = jobs.sort_values(["date", "urgency"], ascending=[True, False], kind="stable")
    columns = [
        "date",
        "turbine",
        "component",
        "action",
        "expected_cost",
        "reason",
        "cost_of_waiting",
    ]
    return (
        jobs[columns]
        .astype({"expected_cost": float, "cost_of_waiting": float})
        .reset_index(drop=True)
    )
