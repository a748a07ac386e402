"""Run folders that are kept as a release wrote them."""

import json
import shutil
from pathlib import Path

WRITTEN_IN = "/somewhere"


def manifests_in(kept):
    paths = sorted(kept.glob("runs/*/run.json"))
    return {path.parent.name: json.loads(path.read_text()) for path in paths}


def copy_as_if_written_here(kept):
    shutil.copytree(kept, ".", dirs_exist_ok=True)
    for path in Path("runs").rglob("*"):
        if path.suffix in (".json", ".yaml", ".csv"):
            path.write_text(path.read_text().replace(WRITTEN_IN, str(Path.cwd())))
