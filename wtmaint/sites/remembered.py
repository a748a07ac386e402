"""Keep what was worked out from a site's weather, for the next cell of a sweep."""

import functools
from collections.abc import Callable
from typing import TypeVar

from wtmaint.sites.section import Site

Result = TypeVar("Result")


def remembered(work: Callable[[Site], Result]) -> Callable[[Site], Result]:
    """Cache `work` for the most recent site.

    Two sites are the same if their keys and their monthly figures are. The figures reveal a file
    that has changed under the same name.
    """
    last: list[tuple[str, Result]] = []

    @functools.wraps(work)
    def recall(site: Site) -> Result:
        key = f"{site.model_dump_json()} {site.survey.months}"
        found = [entry for entry in last if entry[0] == key] or [(key, work(site))]
        last[:] = found
        return found[0][1]

    return recall
