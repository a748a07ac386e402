"""The look of every figure, and the drawing of whichever ones a run's tables allow."""

import io
import logging
import re
import textwrap
import threading
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from wtmaint.inputs.errors import quoted
from wtmaint.inputs.fields import MONTHS
from wtmaint.output.policynames import tables_with_short_names

# Without a writable home Matplotlib uses a temporary folder, and would say so on every run.
logging.getLogger("matplotlib").setLevel(logging.ERROR)

import matplotlib  # noqa: E402
from matplotlib.axes import Axes  # noqa: E402
from matplotlib.axis import Axis  # noqa: E402
from matplotlib.figure import Figure  # noqa: E402
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font  # noqa: E402
from matplotlib.text import Text  # noqa: E402
from matplotlib.ticker import FuncFormatter  # noqa: E402

log = logging.getLogger(__name__)

Tables = Mapping[str, pd.DataFrame]
"""The tables of a run, by the stems of their CSV files."""

# Okabe and Ito's palette, which holds up under the common kinds of colour blindness.
BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
VERMILION = "#D55E00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
GREY = "#8C8C8C"
BLACK = "#222222"
SHADES = (BLUE, ORANGE, GREEN, PURPLE, VERMILION, GREY, SKY)
"""For the parts of a whole."""
_FAMILIES = {
    BLUE: ("calendar",),
    GREY: ("never", "on-failure"),
    GREEN: ("optimal", "campaign"),
    "#882255": ("age", "on-alarm"),
    ORANGE: ("risk", "block", "priced", "filtered", "belief", "seasonal"),
    SKY: ("modified-block", "predictive", "threshold", "batch"),
    VERMILION: ("ppo",),
    PURPLE: ("dqn", "search"),
}
_RESERVED = {policy: colour for colour, policies in _FAMILIES.items() for policy in policies}
_FREE = ("#999933", "#332288", "#44AA99", "#AA4499", "#661100", BLACK)

_STYLE: dict[Any, Any] = {
    "axes.formatter.useoffset": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "font.size": 10,
    "grid.alpha": 0.25,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "pdf.fonttype": 42,  # TrueType, since journals refuse Matplotlib's default of Type 3.
    "savefig.dpi": 130,
    "svg.hashsalt": "wtmaint",
    "text.parse_math": False,  # Users' names are text, dollar signs and all.
}
_FONTS = (
    *("DejaVu Sans", "Noto Sans CJK SC", "Noto Sans CJK JP", "WenQuanYi Micro Hei"),
    *("PingFang SC", "Hiragino Sans", "Arial Unicode MS", "Microsoft YaHei", "Malgun Gothic"),
)
"""Matplotlib's own font, and then those with Chinese, Japanese and Korean on common systems."""
_style_lock = threading.Lock()


@dataclass(frozen=True)
class Chart:
    """Drawn for every run that has the tables it `needs`. It may decline, by returning None."""

    needs: tuple[str, ...]
    draw: Callable[[Tables], Figure | None]
    side_by_side: bool = False
    """Whether its policies may be of different scenarios. If not, it shows the best scenario."""


def render(charts: Mapping[str, Chart], tables: Tables, suffix: str) -> dict[str, bytes]:
    """Each possible figure's file, by its name. The charts get the policies' short names."""
    tables = tables_with_short_names(tables)
    files = {}
    installed = fontManager.get_font_names()
    fonts = [font for font in _FONTS if font in installed]
    style = matplotlib.rc_context(_STYLE | {"font.family": fonts})
    with _style_lock, style, warnings.catch_warnings(action="ignore"):
        for name, chart in charts.items():
            if all(table in tables for table in chart.needs) and (figure := chart.draw(tables)):
                content = io.BytesIO()
                figure.savefig(content, format=suffix)
                files[f"{name}.{suffix}"] = content.getvalue()
                _warn_of_missing_letters(figure, fonts)
    return files


def _warn_of_missing_letters(figure: Figure, fonts: list[str]) -> None:
    missing = {letter for text in figure.findobj(Text) for letter in text.get_text()} - {"\n"}
    for font in fonts:
        face = get_font(findfont(FontProperties(family=[font])))
        missing = {letter for letter in missing if not face.get_char_index(ord(letter))}
    if missing:
        log.warning(
            "no font here has %s, so the figures show boxes. Use other names, or install Noto "
            "Sans CJK, delete %s, and run `wtmaint plot`.",
            quoted("".join(sorted(missing))),
            Path(matplotlib.get_cachedir(), "fontlist-*.json"),
        )


def canvas(
    finding: str, rows: int = 1, columns: int = 1, height: float = 4.6, **layout: Any
) -> tuple[Figure, list[Axes]]:
    """A figure whose title states its finding."""
    figure = Figure(figsize=(9, height), layout="constrained")
    set_finding(figure, finding)
    return figure, list(figure.subplots(rows, columns, squeeze=False, **layout).flat)


def set_finding(figure: Figure, finding: str) -> None:
    lines = textwrap.fill(finding, 82, break_on_hyphens=False)
    figure.suptitle(lines, x=0.01, ha="left", size=11.5, weight="bold")


def legend_below(figure: Figure, *panels: Axes) -> None:
    entries = [axes.get_legend_handles_labels() for axes in panels]
    handles = [handle for own, _ in entries for handle in own]
    labels = [label for _, own in entries for label in own]
    columns = max(1, min(len(labels), 100 // (max(map(len, labels), default=0) + 8)))
    # A long legend gets room of its own, and does not squash the panels.
    figure.set_figheight(figure.get_figheight() + 0.2 * max(0, -(-len(labels) // columns) - 2))
    figure.legend(handles, labels, loc="outside lower center", ncols=columns)


def colours(policies: Iterable[str]) -> dict[str, str]:
    """A rule keeps its own colour everywhere, and a second of its name gets a free one."""
    chosen: dict[str, str] = {}
    others = 0
    for policy in dict.fromkeys(policies):
        colour = _RESERVED.get(re.split(r":| \(\S+=| #", policy)[0])
        if colour is None or colour in chosen.values() or "clone=true" in policy:
            colour = _FREE[others % len(_FREE)]
            others += 1
        chosen[policy] = colour
    return chosen


def grouped_bars(
    axes: Axes, table: pd.DataFrame, category: str, value: str, palette: Mapping[str, str]
) -> None:
    """A bar for each policy, side by side in each category."""
    categories = list(table[category].unique())
    policies = table.groupby("policy", sort=False)
    width = 0.84 / len(policies)
    for position, (policy, rows) in enumerate(policies):
        at = rows[category].map(categories.index) + (position + 0.5) * width - 0.42
        axes.bar(at, rows[value], width, color=palette[str(policy)], label=str(policy))
    axes.set_xticks(range(len(categories)), [str(name) for name in categories])
    axes.grid(visible=False, axis="x")


def label_months(axes: Axes, short: bool = False) -> None:
    axes.set_xticks(range(1, 13), [name[: 1 if short else 3] for name in MONTHS])
    axes.set_xlim(0.4, 12.6)


def label_amounts(axis: Axis, what: str, unit: str, size: float) -> None:
    """Name an axis of money, in millions where `size` calls for that."""
    scale, word = (1e6, "million ") if abs(size) >= 1e6 else (1.0, "")
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value / scale + 0.0:,.10g}"))
    axis.set_label_text(f"{what} ({label})" if (label := f"{word}{unit}".strip()) else what)
