"""Find the columns that name the turbine and the component."""

import difflib
import logging
import re
from collections import Counter

import numpy as np

from wtmaint.inputs.errors import quoted
from wtmaint.inputs.headers import words_in
from wtmaint.lifetimes.columns import role_of
from wtmaint.lifetimes.sheet import Column, Sheet

log = logging.getLogger(__name__)

_MOST_NAMES_COMPARED = 100
_ASSEMBLY = (
    r"gear ?box|generator|blade|pitch|yaw|converter|inverter|transformer|hydraulic|main bearing"
    r"|getriebe|umrichter"
)
_PART = (
    rf"({_ASSEMBLY}|gear|bearing|shaft|rotor|hub|brake|pump|motor|cool(er|ing)|fan|filter|sensor"
    r"|anemometer|control(ler)?|electric(al)?|tower|nacelle|cable|battery|coupling|valve|heater"
    r"|contactor|switchgear|drivetrain|slipring|igbt|comp(onent)?|part|rotorblatt)s?"
)
_QUALIFIER = r"main|system|group|unit|drive|train|box|oil|power|high|low|speed|and|\d+|[abc]"
_COMPONENT_HEADER = (
    r"^(failed|affected|replaced|main|sub)?(comp|component|assembly|subsystem|baugruppe)"
    r"(name|group|class|category|description|affected|replaced)?$"
)
_TURBINE_HEADER = r"turbine|wtg|^wt|wea|anlage"
_TURBINE_NAME = re.compile(r"(.*[\W_])?(turbine|wtg|wt|wea|t)[\W_]*[a-z]?\d+", re.IGNORECASE)
_PERHAPS_A_TURBINE = r"^(location|func\w*loc\w*|floc|assetnum|(station|device)(id|name)?)$"
_DIGIT = re.compile(r"\d")
_LOCATION_HEADER = r"loc|tag"
_LOCATION = re.compile(r"(.*\d)[-_./ ]+([^\W\d_]{3,})")


def holds_part_names(column: Column) -> bool:
    """Whether a column's cells are mostly the plain names of a turbine's parts."""

    def is_part(cell: str) -> bool:
        words = [word for word in words_in(cell) if not re.fullmatch(_QUALIFIER, word)]
        return bool(words) and all(re.fullmatch(_PART, word) for word in words)

    return bool(column.categories) and column.mostly(is_part)


def assemblies_mentioned(column: Column) -> list[str]:
    """The main assemblies that are each the first one named in a tenth of a column's cells."""
    found = (re.search(_ASSEMBLY, cell.lower()) for cell in column.sample)
    counts = Counter(match[0].replace("gear box", "gearbox") for match in found if match)
    return [name for name, count in counts.items() if 10 * count >= len(column.sample)]


def find_component(sheet: Sheet) -> Column | None:
    if "component" in sheet.roles and "component" not in sheet.named:
        return sheet.roles["component"]  # It was found before.
    several = [column for column in sheet.unused if len(column.categories) > 1]
    candidates = [
        *(column for column in sheet.headed("component") if column.sample),
        *(column for column in several if column.header_has(_COMPONENT_HEADER)),
        *filter(holds_part_names, several),
        *filter(_names_kinds_of_equipment, several),
        *sheet.headed("component"),
    ]
    if column := sheet.assign("component", candidates):
        _warn_of_misspellings(column)
    return column


def _warn_of_misspellings(column: Column) -> None:
    """A slip makes a part of its own, and takes a row from the real one."""
    counts = Counter(column.names())
    # Names such as `blade A` or `pump 2` are meant to be alike.
    names = [name for name in counts if name and not re.search(r"\d|\b\w\b", name)]
    common = [name for name in names if counts[name] >= 8]
    for name in [name for name in names if counts[name] <= 2][:_MOST_NAMES_COMPARED]:
        if meant := difflib.get_close_matches(name, common, n=1, cutoff=0.85):
            place = column.table.place(column.names().index(name), column.index)
            log.warning(
                "%s: %s is fitted as a part of its own. If it means %s, write that.",
                place,
                quoted(name),
                quoted(meant[0]),
            )


def _names_kinds_of_equipment(column: Column) -> bool:
    """Under `Equipment`, a few words that recur name parts. Numbered ones may be turbines."""
    recur = 5 * len(column.categories) <= len(column.cells)
    return recur and column.header_has("^(equipment|item)$") and not column.mostly(_DIGIT.search)


def component_names(sheet: Sheet, default: str) -> list[str]:
    """Each row's component. A row that names none is refused."""
    if (column := sheet.roles.get("component")) is None:
        return [default] * len(sheet.table)
    hint = "Write the part's name there, or give --column component=none to fit all as one part."
    column.refuse(column.is_missing, "names no component", hint)
    return qualified(sheet, column.names())


def qualified(sheet: Sheet, components: list[str]) -> list[str]:
    """Each row's component with its qualifiers, as in `pitch minor`. No component gives ""."""
    if not sheet.qualifiers:
        return components
    rows = zip(components, *(column.names() for column in sheet.qualifiers), strict=True)
    return [" ".join(filter(None, words)) if words[0] else "" for words in rows]


def find_farm(sheet: Sheet, turbines: list[str]) -> list[str]:
    """The turbines' names, each after that of its farm if a column gives one."""
    if (farm := sheet.assign("farm", sheet.headed("farm"))) is None:
        return turbines
    pairs = zip(farm.names(), turbines, strict=True)
    return [f"{farm} {name}" if name else "" for farm, name in pairs]


def find_turbine(sheet: Sheet) -> Column | None:
    """A header such as `WTG` says more than `Asset`, which may name a part or its place."""
    headed = sorted(sheet.headed("turbine"), key=lambda c: not c.header_has(_TURBINE_HEADER))
    by_values = [column for column in sheet.unused if column.mostly(_TURBINE_NAME.fullmatch)]
    perhaps = [
        column
        for column in sheet.unused
        if column.header_has(_PERHAPS_A_TURBINE) and column.mostly(_DIGIT.search)
    ]
    candidates = [column for column in (*headed, *by_values, *perhaps) if column.sample]
    varying = [column for column in candidates if len(column.distinct) > 1]
    if headed and headed[0].header_has(_TURBINE_HEADER):
        return sheet.assign("turbine", headed)
    return sheet.assign("turbine", varying or candidates)


def title_names_a_turbine(sheet: Sheet) -> bool:
    """Whether a line above the table reads like `Turbine: Kelmarsh 3`."""
    keys = re.findall(r"^\W*([\w ]+):\s*(?!all\b)\w", sheet.table.preamble, re.MULTILINE | re.I)
    return any(role_of(key) == "turbine" for key in keys)


def split_locations(column: Column, names: list[str]) -> tuple[list[str], list[str]] | None:
    """Turbines and parts, if the names are functional locations such as `NSW1-A04-PITCH`."""
    if not column.header_has(_LOCATION_HEADER) or not column.mostly(_LOCATION.fullmatch):
        return None
    matches = {name: _LOCATION.fullmatch(name) for name in set(names)}
    turbines = [match[1] if (match := matches[name]) else name for name in names]
    parts = [match[2] if (match := matches[name]) else "" for name in names]
    return turbines, parts


def names_are_positions(turbines: list[str], components: list[str], days: list[int]) -> bool:
    """Whether the "turbines" are really the places of single parts, as equipment numbers are.

    Then every event under one name is of the same component, which is too unlikely by chance.
    """
    if len(set(zip(turbines, components, strict=True))) > len(set(turbines)):
        return False
    shares = np.array(list(Counter(components).values())) / max(len(components), 1)
    repeats = len(set(zip(turbines, days, strict=True))) - len(set(turbines))
    return len(shares) > 1 and float(shares @ shares) ** repeats < 1e-3
