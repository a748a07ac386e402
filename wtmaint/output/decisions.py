"""A summary's rows as decisions in words, such as "inspecting every 29 weeks"."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import pandas as pd

from wtmaint.inputs.phrases import joined
from wtmaint.output.policynames import with_short_names


def decisions_of(summary: pd.DataFrame) -> list[str]:
    """Each row's `decision`, with the policy's name where two policies share their words.

    A summary without that column, as an earlier release wrote, has the policies' names.
    """
    names = with_short_names(summary)["policy"].tolist()
    if "decision" not in summary or summary["decision"].isna().any():
        return names
    pairs = list(zip(summary["decision"], names, strict=True))
    sharing = Counter(words for words, _ in set(pairs))
    return [words if sharing[words] == 1 else f"{words} ({name})" for words, name in pairs]


def opening(summary: pd.DataFrame, row: int) -> str:
    """A row's decision at the start of a sentence. A bare name keeps its spelling."""
    words = decisions_of(summary)[row]
    return capitalised(words) if "decision" in summary else words


def with_settings(decision: str, keys: Mapping[Any, Any]) -> str:
    """Such as "setting crews to 2 and serving each turbine every 90 days"."""
    settings = [f"{key} to {value}" for key, value in keys.items()]
    if len(settings) > 1:
        return f"setting {joined(settings)}, and {decision},"
    return f"setting {settings[0]} and {decision}" if settings else decision


def capitalised(words: str) -> str:
    return words[:1].upper() + words[1:]
