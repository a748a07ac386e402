"""`--require 'COLUMN>=X'`: a limit on a column of the summary."""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from wtmaint.inputs.errors import Fault, InputError, Place, quoted, refuse, suggest
from wtmaint.numerics.arrays import Floats

STATISTICS = ("mean", "median", "var95", "cvar95")
"""The columns that describe the objective. All others that may be limited are indicators."""
_SPELLING = re.compile(
    r"\s*([^<>=]+?)\s*([<>]=?)\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d\d?)?)\s*"
)


@dataclass(frozen=True)
class Requirement:
    column: str
    relation: str
    limit: float

    def __str__(self) -> str:
        return f"{self.column}{self.relation}{self.limit:.15g}"

    def slack(self, values: Floats) -> Floats:
        """How far the values are on the right side, as shares of the limit."""
        way = 1 if self.relation.startswith(">") else -1
        strictness = 0 if self.relation.endswith("=") else math.ulp(1)
        return way * (values - self.limit) / (abs(self.limit) or 1) - strictness


def read_requirements(texts: Sequence[str] | str) -> list[Requirement]:
    requirements = []
    for text in [texts] if isinstance(texts, str) else texts:
        if not (match := _SPELLING.fullmatch(text)):
            hint = "Write it in quotes, with a plain number, as in 'time_availability>=96'."
            place = Place(f"--require {quoted(text).strip('`')}")
            raise InputError("expected COLUMN>=X or COLUMN<=X", place, hint)
        requirements.append(Requirement(match[1], match[2], float(match[3])))
    return requirements


def require_known(requirements: Sequence[Requirement], indicators: Collection[str]) -> None:
    columns = [*STATISTICS, *indicators]
    refuse(
        [
            Fault(
                f"no limit can be set on {quoted(each.column)}",
                Place(f"--require {each}"),
                suggest(each.column, columns),
            )
            for each in requirements
            if each.column not in columns
        ]
    )
