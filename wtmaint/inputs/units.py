"""Compare the units that headers and cells state, as in `12 years`. None is ever converted."""

import functools
import re

_SPELLINGS = {
    "year": "y yr yrs years a annum",
    "month": "mo mos months",
    "week": "wk wks weeks",
    "day": "d days",
    "hour": "h hr hrs hours",
    "m": "metre metres meter meters",
    "m per s": "ms mps",
    "km per hour": "kmh kph",
    "knot": "kn kt kts knots",
    "ft": "foot feet",
    "minute": "min mins minutes",
    "percent": "% pct",
    "per": "/",
    "eur": "€ euro euros",
    "gbp": "£",
    "usd": "$",
}
_PLAIN = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
_MEASURES = {"year", "month", "week", "day", "hour", "minute", "s", "m", "cm", "km", "ft"}
_MEASURES |= {"knot", "mph", "w", "kw", "mw"}
_CURRENCY = re.compile(
    r"[€£$]|(?<![a-z])(euros?|eur|gbp|usd|dkk|nok|sek|chf|pln|cad|aud|cny|jpy)(?![a-z])", re.I
)
_NUMBER_AND_UNIT = re.compile(r"(\W{0,3}\d[^a-z%/]{0,40}(?:e[-+]?\d+ ?)?)([a-z%/].{0,20})", re.I)


@functools.lru_cache(maxsize=1000)
def plain_unit(text: str) -> str:
    """The words of a unit or a header, each in one spelling: `km/h` is `km per hour`."""
    words = re.findall(r"[^\W\d_]+|\d+|[%/€£$]", re.sub(r"\b1 ?/", "/", text.lower()))
    return " ".join(_PLAIN.get(word, word) for word in words)


def states_unit(heading: str, unit: str) -> bool:
    """Whether a heading has that unit. `rate_per_year` is in `/yr`, but not in `years`."""
    pattern = rf"(?<!per )\b{re.escape(plain_unit(unit))}\b(?! per\b)"
    return bool(plain_unit(unit)) and re.search(pattern, plain_unit(heading)) is not None


def measures_in(text: str) -> set[str]:
    """The units of time, length, speed and power that a text names."""
    return set(plain_unit(text).split()) & _MEASURES


def is_unit(text: str) -> bool:
    """Whether a text is made of known units alone, as `m/s`, `%` and `EUR/day` are."""
    words = set(plain_unit(without_currency(text)).split()) - {"per"}
    return words <= _MEASURES | {"percent"} and bool(words or currency_in(text))


def without_currency(text: str) -> str:
    """The text without a currency's sign or code."""
    return _CURRENCY.sub("", text).strip()


def currency_in(text: str) -> str | None:
    """The code of the currency that a text names, in lower case."""
    match = _CURRENCY.search(text)
    return plain_unit(match[0]) if match else None


def split_unit(cell: str) -> tuple[str, str]:
    """A cell's number and its unit, if it has one. A currency is left out of both."""
    if not any(map(str.isdecimal, cell)):
        return cell, ""
    text = without_currency(cell)
    match = _NUMBER_AND_UNIT.fullmatch(text)
    if not match or re.fullmatch(r"[eE][-+]?\d+", match[2]):
        return text, ""
    return match[1].strip(), match[2]
