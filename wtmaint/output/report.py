"""`report.html`: a run on one page that needs no other file, and asks nothing of the network."""

import base64
import contextlib
import re
import shlex
from collections.abc import Mapping
from importlib import resources
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from wtmaint.output.atomic import write_bytes
from wtmaint.output.text import is_numeric

_TYPES = {".png": "image/png", ".svg": "image/svg+xml"}
_PHONE_WIDTH = 36
"""In letters, beside the first column. On a phone, a wider table is set as a list for each row."""
_FIRST = (
    "budget",
    "plan",
    "comparison",
    "strategies",
    "intervals",
    "sweep",
    "heat-map",
    "trade-off",
    "learning",
    "rates",
)


def write_report(
    folder: Path,
    manifest: Mapping[str, Any],
    key_views: Mapping[str, pd.DataFrame],
    details: Mapping[str, pd.DataFrame],
) -> None:
    """From the run's manifest, its tables as text by their titles, and the files in its folder.

    The finding comes first, then the `key_views` and the figures, and last the `details`.
    """
    source = resources.files(__package__).joinpath("report.html").read_text("utf-8")
    template = jinja2.Template(
        source, autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined
    )
    scenario = ""
    for name in ("scenario.yaml", "site.yaml"):
        with contextlib.suppress(OSError):
            scenario += (folder / name).read_text("utf-8", "replace")
    for path in sorted(folder.glob("scenarios/*.yaml")):
        scenario += f"# {path.name}\n{path.read_text('utf-8', 'replace')}\n"
    headline, *rest = re.split(r"(?<=\.) (?=[A-Z])", manifest.get("finding", ""), maxsplit=1)
    key_notes = manifest.get("key_notes", [])
    texts = [headline, *rest, *(view.to_csv() for view in {**key_views, **details}.values())]
    page = template.render(
        name=folder.name,
        run=manifest,
        headline=headline,
        rest=" ".join(rest),
        key_tables=[_table(title, view) for title, view in key_views.items() if view.size],
        key_notes=key_notes,
        tables=[_table(title, view) for title, view in details.items() if view.size],
        notes=[note for note in manifest.get("notes", []) if note not in key_notes],
        has_margins=any("±" in text for text in texts),
        figures=_figures(folder),
        scenario=scenario,
        command=repeating_command(manifest),
    )
    write_bytes(folder / "report.html", page.encode(errors="replace"))


def repeating_command(manifest: Mapping[str, Any]) -> str:
    """The command as it was given, with what it took from the clock or `latest` spelt out."""
    pinned = manifest.get("pinned", [])
    latest = manifest.get("latest_paths", {})

    def lasting(value: Any) -> Any:
        if isinstance(value, list | tuple):
            return list(map(lasting, value))
        return latest.get(str(Path(value)), str(value)) if isinstance(value, str | Path) else value

    if command := manifest.get("command"):
        return shlex.join([*lasting(shlex.split(command)), *pinned])
    arguments = dict(manifest.get("arguments", {}))
    arguments |= {
        flag.lstrip("-"): value for flag, value in zip(pinned[::2], pinned[1::2], strict=True)
    }
    if not isinstance(arguments.get("scenario", ""), str | Path):
        arguments["scenario"] = manifest.get("scenarios") or "scenario.yaml"
    plain = {key: lasting(value) for key, value in arguments.items() if value != ()}
    call = ", ".join(f"{key}={value!r}" for key, value in plain.items())
    return f"wtmaint.{manifest['study'].replace('-', '_')}({call})"


def _table(title: str, view: pd.DataFrame) -> dict[str, Any]:
    rows = view.astype(str).to_numpy().tolist()
    columns = list(zip(view.columns, zip(*rows, strict=True), strict=True))
    widths = [max(map(len, [*str(name).split(), *cells])) + 1 for name, cells in columns[1:]]
    return {
        "title": f"{title}: {view.columns.name}" if view.columns.name else title,
        "rows": rows,
        "fits_a_phone": sum(widths) <= _PHONE_WIDTH,
        "columns": [(name, is_numeric(cells)) for name, cells in columns],
    }


def _figures(folder: Path) -> list[tuple[str, str]]:
    """Each once, by its name, as a data address."""
    paths = {
        path.stem: path
        for path in sorted(folder.glob("figures/*"), reverse=True)
        if path.suffix in _TYPES
    }
    return [
        (
            name,
            f"data:{_TYPES[paths[name].suffix]};base64,{base64.b64encode(paths[name].read_bytes()).decode()}",
        )
        for name in sorted(paths, key=lambda name: ((*_FIRST, name).index(name), name))
    ]
