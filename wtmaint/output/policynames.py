"""The names under which people see policies. Files keep the spelling that gives each one again.

| the policy | its name |
|---|---|
| a spelling of up to 80 characters | that spelling |
| a run folder | the folder's own name |
| a longer spelling | its rule, as in `campaign` |
| the same, beside another of its rule | what differs, as in `campaign (wind_ms=8)` |
| two that would still share a name | that name with a number, as in `campaign #2` |
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import pandas as pd

_LONGEST_SPELLING = 80
_LONGEST_DIFFERENCE = 40
_SPELLING = re.compile(r"([\w-]{2,}):(.*= *[^ ]*)(.*)")
_COLUMNS = ("policy", "asked")


class _Spelling(NamedTuple):
    rule: str
    settings: list[str]
    """Each as `key=value`."""
    remark: str
    """What follows them, such as " (saved)"."""


def short_names(policies: Iterable[str]) -> dict[str, str]:
    """A different name for each of the policies that are shown together."""
    spellings = {policy: _parse(policy) for policy in policies}
    names = {policy: _name(policy, spellings) for policy in spellings}
    sharing = Counter(names.values())
    seen: Counter[str] = Counter()
    for policy, name in names.items():
        if sharing[name] > 1 and name != policy:
            seen[name] += 1
            names[policy] = f"{name} #{seen[name]}"
    return names


def short_name(policy: str) -> str:
    """The name of a policy that is shown alone."""
    return short_names([policy])[policy]


def is_long(policy: str) -> bool:
    """Whether it is a spelling that is too long to show."""
    match = _SPELLING.fullmatch(policy)
    return bool(match and match.end(2) > _LONGEST_SPELLING)


def with_short_names(summary: pd.DataFrame) -> pd.DataFrame:
    return tables_with_short_names({"summary": summary})["summary"]


def tables_with_short_names(tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """The tables with each policy under one name in all of them, numbered as in the summary."""
    renamed = dict(tables)
    for column in _COLUMNS:
        stems = [stem for stem, table in tables.items() if column in table]
        stems.sort(key=lambda stem: stem != "summary")
        names = short_names(each for stem in stems for each in tables[stem][column].unique())
        for stem in stems:
            renamed[stem] = renamed[stem].assign(**{column: tables[stem][column].map(names)})
    return renamed


def _parse(policy: str) -> _Spelling | None:
    match = _SPELLING.fullmatch(policy)
    return _Spelling(match[1], match[2].split(","), match[3]) if match else None


def _name(policy: str, spellings: Mapping[str, _Spelling | None]) -> str:
    if not (own := spellings[policy]):
        return policy.rstrip("/").rpartition("/")[2] if "/" in policy else policy
    if not is_long(policy):
        return policy
    alike = [
        other.settings
        for other in spellings.values()
        if other and (other.rule, other.remark) == (own.rule, own.remark)
    ]
    shared = set(own.settings).intersection(*alike)
    difference = ",".join(setting for setting in own.settings if setting not in shared)
    if 0 < len(difference) <= _LONGEST_DIFFERENCE:
        return f"{own.rule} ({difference}){own.remark}"
    return own.rule + own.remark
