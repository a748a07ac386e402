"""Choose among the winds of a file: a speed or the components u and v, at one of its heights."""

from collections.abc import Callable

from wtmaint.inputs.errors import InputError, Place, listing, quoted
from wtmaint.sites.notes import Note
from wtmaint.sites.readers.layouts import Header, Quantity
from wtmaint.sites.readers.named import NamedFile
from wtmaint.sites.section import Site

LOWEST_HUB_M = 30
HIGHEST_HUB_M = 200

Finder = Callable[[Quantity], list[Header]]
"""A file's columns of a quantity, best first: those that `columns` names, or else all."""


def chosen_headers(find: Finder, file: NamedFile, place: Place) -> list[Header]:
    """The columns to read: the wind's, the waves' and the rain's, as far as the file has them."""
    columns = file.keys.columns
    headers = [] if columns.wind is False else _wind(find, file, place)
    if columns.wave is not False:
        headers += find("wave")[:1]
    if columns.rain is not False:
        headers += find("rain")[:1]
    return headers


def preference(height_m: float | None, site: Site) -> tuple[int, float]:
    """Lower is better: nearest to the measuring height or the hub, or else the highest hub."""
    if height_m is None:
        return 2, 0
    if wanted := site.measured_at_m or site.hub_height_m:
        return 0, abs(height_m - wanted)
    return (0, -height_m) if height_m <= HIGHEST_HUB_M else (1, height_m)


def other_winds(winds: list[Header], chosen: list[Header]) -> list[Note]:
    """A note of the winds that were passed over, if there are any."""
    taken = {header.column for header in chosen}
    names = [
        f"{quoted(wind.name)} at {wind.height_m:g} m" if wind.height_m else quoted(wind.name)
        for wind in winds
        if wind.column not in taken
    ]
    text = f"other winds are {listing(names, 6)}; `measured_at_m` or `columns.wind` chooses"
    return [Note(text)] if names else []


def _wind(find: Finder, file: NamedFile, place: Place) -> list[Header]:
    speeds = find("wind")
    options = [[speed] for speed in speeds]
    if not any(speed.is_named for speed in speeds):
        us, vs = find("u"), find("v")
        pairs = [[u, v] for u in us for v in vs if _are_a_pair(u, v)]
        options = pairs if any(u.is_named for u in us) else options + pairs
        if us and vs and not options:
            hint = file.advice("Give both at one height, or a speed with `columns: {wind: NAME}`.")
            raise InputError("the wind's u and v are at different heights", place, hint)
        if not options and not file.is_alone:  # The other component may be in another file.
            options = [[component] for component in us + vs]

    heights = sorted({height for option in options if (height := option[0].height_m)})
    if len(heights) > 1 and (wanted := file.keys.measured_at_m) not in (None, *heights):
        listed = ", ".join(f"{height:g}" for height in heights)
        problem = f"the wind is at {listed} m, and not at the {wanted:g} m of `measured_at_m`"
        hint = file.advice("Choose one of these, or name it in `columns.wind`.")
        raise InputError(problem, place, hint)
    return min(options, key=lambda option: preference(option[0].height_m, file.keys), default=[])


def _are_a_pair(u: Header, v: Header) -> bool:
    return u.height_m == v.height_m or (u.is_named and not (u.height_m and v.height_m))
