"""The figures of `wtmaint fit`. Those of a farm's failure modes stand in `modecharts`."""

import math
import textwrap

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from wtmaint.lifetimes.verdict import Effect, Verdict
from wtmaint.output.figures import BLUE, VERMILION, Chart, Tables, canvas, legend_below
from wtmaint.output.modecharts import ageing, rates
from wtmaint.output.modes import tells_repairs
from wtmaint.output.verdicts import components_by_verdict, finding

_MOST_PANELS = 12


def survival(tables: Tables) -> Figure | None:
    """A panel for each component, with the Kaplan-Meier curve beside the fitted law."""
    summary = tables["summary"]
    steps = tables["survival"]
    if tells_repairs(summary):  # A repair ends no life, and the many rare modes show nothing.
        summary = summary[(summary["effect"] == Effect.RENEWAL) & summary["shape"].notna()]
    shown = summary[summary["failures"] > 0].nlargest(_MOST_PANELS, "failures").sort_index()
    if shown.empty:
        return None
    columns = min(len(shown), 2 if len(shown) <= 4 else 3)
    rows = math.ceil(len(shown) / columns)
    figure, panels = canvas(_title(summary), rows, columns, height=max(4.6, 1.2 + 2.8 * rows))
    for axes, (_, fit) in zip(panels, shown.iterrows(), strict=False):
        _panel(axes, fit, steps[steps["component"] == fit["component"]], 90 // columns)
    legend_below(figure, max(panels, key=lambda axes: len(axes.lines)))
    for axes in panels[len(shown) :]:
        axes.remove()
    return figure


def _title(summary: pd.DataFrame) -> str:
    if len(summary) == 1:
        return finding(summary).removesuffix(".")
    wearing = components_by_verdict(summary).get(Verdict.WEARS_OUT, [])
    verb = "wears" if len(wearing) == 1 else "wear"
    return f"{len(wearing)} of {len(summary)} components clearly {verb} out"


def _panel(axes: Axes, fit: pd.Series, steps: pd.DataFrame, width: int) -> None:
    ages = steps["age"]
    axes.step(ages, steps["survival"], where="post", color=BLUE, label="Kaplan-Meier")
    band = steps["survival_low"], steps["survival_high"]
    axes.fill_between(
        ages, *band, step="post", color=BLUE, alpha=0.2, linewidth=0, label="its 95% band"
    )
    title = f"{fit['component']}: {fit['failures']:,} failed, {fit['survivors']:,} survived"
    if pd.notna(fit["shape"]):
        # Both curves start from the youngest age at which anything was watched. There are no
        # steps if every failure was of unknown age.
        first, last = (ages.min(), ages.max()) if len(ages) else (0.0, 1.5 * fit["scale"])
        grid = np.linspace(first, last, 200)
        hazard = (grid / fit["scale"]) ** fit["shape"]
        axes.plot(grid, np.exp(hazard[0] - hazard), color=VERMILION, label="Weibull fit")
        title += f"\nshape {fit['shape']:.2f}, scale {fit['scale']:,.4g}"
    axes.set(
        title="\n".join(textwrap.fill(line, width) for line in title.splitlines()),
        xlabel=f"age ({fit['unit']})",
        ylabel="still running",
    )
    axes.set_xlim(left=0)
    axes.yaxis.set_major_formatter(PercentFormatter(1.0))


CHARTS = {
    "rates": Chart(("summary",), rates),
    "survival": Chart(("summary", "survival"), survival),
    "ageing": Chart(("ageing",), ageing),
}
