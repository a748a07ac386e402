"""`algorithms.csv` as people read it: in the terminal, in the report, and as a table for LaTeX."""

import re

import pandas as pd

from wtmaint.output.policynames import short_name, short_names
from wtmaint.output.rounding import rounding_of

_ESCAPES = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}


def view(algorithms: pd.DataFrame) -> pd.DataFrame:
    first = algorithms.iloc[0]
    table = {
        "learner": list(short_names(algorithms["algorithm"]).values()),
        "seeds": [str(count) for count in algorithms["seeds"]],
    }
    titles = {"iqm": first["objective"], "gain": f"gain on {short_name(first['rule'])}"}
    for name, title in titles.items():
        values, lows, highs = (algorithms[name + end] for end in ("", "_low", "_high"))
        rounding = rounding_of(values, (highs - lows) / 2)
        unit = first["unit"] if name == "iqm" else ""
        cells = zip(*map(rounding.numbers, (values, lows, highs)), strict=True)
        table[rounding.title(title, unit)] = [
            f"{value} ({low} to {high})" if low else value for value, low, high in cells
        ]
    return pd.DataFrame(table)


def as_latex(algorithms: pd.DataFrame) -> str:
    """A `tabular` to `\\input`."""
    table = view(algorithms)
    header, *rows = (
        " & ".join(map(_escaped, cells)) + r" \\"
        for cells in [list(table.columns), *table.to_numpy().tolist()]
    )
    lines = [
        "% Interquartile means over seeds, with 95% bootstrap intervals. It needs booktabs.",
        *(r"\begin{tabular}{lrrr}", r"\toprule", header, r"\midrule"),
        *rows,
        *(r"\bottomrule", r"\end{tabular}"),
    ]
    return "\n".join(lines) + "\n"


def _escaped(text: str) -> str:
    text = re.sub(r"[\\~^&%$#_{}]", lambda found: _ESCAPES.get(found[0], f"\\{found[0]}"), text)
    return re.sub(r"(?<![\w=])-(?=\d)", "$-$", text)
