"""What the header of a column of failure records says: its role, and the unit of its ages."""

import functools
import re
from dataclasses import dataclass

from wtmaint.inputs.headers import bare, words_in
from wtmaint.lifetimes.lives import PER_YEAR

_UNIT = r"(in)?(years?|yrs?|y|months?|weeks?|days?|d|hours?|hrs?|h)"
_HOW_MANY = r"(n|no|num|number)?(of)?"
_PATTERNS = {
    "entry": r"entry(age|time)?|ageat(entry|start)|start(age|time)|(left)?truncat\w*|delayedentry",
    "lower": r"(age|time)?(lower|left|low|min|from)(bound|age|time|limit)?|lastok|lastgood|l",
    "upper": r"(age|time)?(upper|right|high|max|to)(bound|age|time|limit)?|r",
    "date": r"\w*date(time)?|dateof\w+|timestamp|datum|when|(failed|replaced|occurred)(on|at)",
    "time": r"(operating|running|service|failure|survival|exit|stateend)?"
    r"(time|age|life|lifetime|duration)"
    r"(tofailure|toevent|atfailure|atevent|atremoval|inservice|atexit|atend|betweenfailures)?"
    r"|ttf|tbf|t|(operating|running)?(?=\w)",
    "censored": r"(is|right)?censor(ed|ing)?|survived|suspended"
    r"|(still)?(running|inservice|alive|working)",
    "status": r"(has|is)?(failed|failure)|event|status|state(fors)?|outcome|observed|delta|result"
    r"|eventobserved|dead|died|death",
    "kind": r"(event|work|maintenance|job|failure)?(kind|type)(ofwork)?|action"
    r"|\w*category|reason|art",
    "count": r"counts?|n|quantity|qty|number|(number|no|n)(of)?(units|items|parts)|numberinstate"
    r"|units|frequency|freq|weights?|anzahl",
    "failures": _HOW_MANY + r"(fail(ed|ures?)|deaths?|events?)",
    "survivors": _HOW_MANY + r"(censor(ed)?|suspen(ded|sions?)|surviv(ed|ors)|withdrawn)",
    "component": r"(component|part|(sub)?(system|assembly))(name|type)?|komponente|bauteil",
    "turbine": r"(wind)?(turbine|wtg|wt|asset|unit|machine|anlage|wea)(id|no|nr|name|number)?"
    r"|functionallocation",
    "farm": r"(wind)?(farm|park|site|plant)(id|name)?",
    "removed": r"\w*(remov|replac|fail|decommission|uninstall|retire|scrap|outofservice|ausbau)\w*",
    "installed": r"\w*(install|commission|fitted|inservice|intoservice|einbau|inbetrieb)\w*",
}
JOB_ROLES = ("finished", "hours", "technicians", "parts", "vessel")
"""What each job of a log took. `jobs` finds these columns."""
ROLES = (*_PATTERNS, *JOB_ROLES)
AGE_ROLES = ("entry", "lower", "upper", "time")
_ONLY_WITH_DATES = ("removed", "installed")
_HEADERS = {
    role: re.compile(f"({pattern})({_UNIT})?" if role in AGE_ROLES else pattern)
    for role, pattern in _PATTERNS.items()
}

_UNIT_WORDS = {
    "years": r"(in)?(years?|yrs?|y)|jahre",
    "months": r"(in)?months?|monate",
    "weeks": r"(in)?weeks?|wks?|wochen",
    "days": r"(in)?(days?|d)|tage",
    "hours": r"(in)?(hours?|hrs?|h)|kh|stunden",
    "minutes": r"minutes?|mins?",
    "seconds": r"seconds?|secs?",
}
_UNIT_WORD = re.compile("|".join(f"(?P<{unit}>{words})" for unit, words in _UNIT_WORDS.items()))
_FRACTIONS_OF_AN_HOUR = {"minutes": 1 / 60, "seconds": 1 / 3600}
_MULTIPLES = {
    r"tens": 10,
    r"hundreds?|100": 100,
    r"thousands?|1000|000|k|kh": 1000,
    r"10000": 10_000,
    r"millions?": 1_000_000,
}
_POWER_OF_TEN = re.compile(r"(?:10\s?(?:\^|\*\*)|\b1e\+?)(\d)", re.IGNORECASE)
_FILLERS = r"of|x|s"


def says(header: str, role: str) -> bool:
    """Whether a header is a usual one for a role. The column's values may still rule that out."""
    return bool(_HEADERS[role].fullmatch(bare(header)))


@functools.lru_cache(maxsize=1024)  # The search for the header asks about every cell near the top.
def role_of(header: str) -> str | None:
    """The role that a header suggests most, if any."""
    letters = bare(header)
    for role, pattern in _HEADERS.items():
        if role not in _ONLY_WITH_DATES and pattern.fullmatch(letters):
            return role
    return _role_beside_a_unit(header)


def _role_beside_a_unit(header: str) -> str | None:
    """The role of a header such as `Hours to failure` or `Hundreds of hours, lower`."""
    words = words_in(re.sub(r"[(\[].*", "", header))
    if not any(map(unit_in_word, words)):
        return None
    measure = "|".join([*_UNIT_WORDS.values(), *_MULTIPLES, _FILLERS])
    rest = "".join(word for word in words if not re.fullmatch(measure, word))
    spellings = (rest, f"time{rest}", f"age{rest}", f"{rest}time", rest.removesuffix("in"))
    return next((role for role in AGE_ROLES if any(says(s, role) for s in spellings)), None)


@dataclass(frozen=True)
class AgeUnit:
    """A column's ages are counted in `multiple` times the unit `name`, which may be unstated."""

    name: str | None
    multiple: float

    def per_year(self, default: str) -> float:
        return PER_YEAR[self.name or default] / self.multiple


def unit_in_word(word: str) -> str | None:
    match = _UNIT_WORD.fullmatch(word)
    return match.lastgroup if match else None


def unit_in(header: str, beside: str = "") -> AgeUnit:
    """The unit that a header states, or else the text `beside` it, such as a row of units."""
    text = f"{header} {beside}".replace("1,000", "1000").replace("10³", "1000")
    words = words_in(text)
    multiple: float = next(
        (factor for word in words for s, factor in _MULTIPLES.items() if re.fullmatch(s, word)), 1
    )
    if power := _POWER_OF_TEN.search(text):
        multiple = 10 ** int(power[1])
    if role_of(header) == "lower" and "min" in bare(header):  # There it means the minimum.
        words = [word for word in words if word != "min"]
    units = [unit for word in words if (unit := unit_in_word(word))]
    if not units and (ending := re.fullmatch(r"\w+(year|month|week|day|hour)s?", bare(header))):
        units = [f"{ending[1]}s"]
    if not units:
        return AgeUnit(None, multiple)
    if units[-1] in _FRACTIONS_OF_AN_HOUR:
        return AgeUnit("hours", multiple * _FRACTIONS_OF_AN_HOUR[units[-1]])
    return AgeUnit(units[-1], multiple)
