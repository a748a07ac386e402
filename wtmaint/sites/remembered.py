"""Keep what was worked out from a site's weather, for the next cell of a sweep or draw."""

import functools
from collections.abc import Callable
from typing import TypeVar

from wtmaint.sites.section import Site

Result = TypeVar("Result")

_PRICES = {"price_per_mwh", "price_factor", "income_per_day"}


def weather_key(site: Site) -> str:
    """It is equal for two sites whose keys and monthly figures are, apart from the prices.

    The figures reveal a file that has changed under the same name.
    """
    months = {name: values for name, values in site.survey.months.items() if name not in _PRICES}
    return f"{site.model_dump_json(exclude=_PRICES)} {months} {site.survey.replayed_from}"


def remembered(work: Callable[[Site], Result]) -> Callable[[Site], Result]:
    """Cache `work`, which must not depend on the prices, for the most recent site."""
    last: list[tuple[str, Result]] = []

    @functools.wraps(work)
    def recall(site: Site) -> Result:
        key = weather_key(site)
        found = [entry for entry in last if entry[0] == key] or [(key, work(site))]
        last[:] = found
        return found[0][1]

    return recall
