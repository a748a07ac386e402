"""The manual's new model passes the contract, in a copy that is changed only as the page says."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.helpers import ROOT


@pytest.mark.slow
@pytest.mark.parametrize(
    "example", ["examples", "tests/compatibility/release-0.1"], ids=["current", "released"]
)
def test_the_example_model_passes_the_contract_with_no_change_to_the_core(example, tmp_path):
    for folder in ("wtmaint", "configs", "tests"):
        shutil.copytree(ROOT / folder, folder)
    shutil.copytree(ROOT / example / "filters", "examples/filters")
    shutil.copy(ROOT / "pyproject.toml", ".")
    steps = dict(
        re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/add-a-model.md").read_text(), re.S)
    )
    subprocess.run(["sh", "-ec", steps["sh"]], check=True)
    kept, added = (line[1:] for line in steps["diff"].splitlines(keepends=True))
    registry = tmp_path / "wtmaint/models/__init__.py"
    registry.write_text(registry.read_text().replace(kept, kept + added))
    ended = subprocess.run(
        [sys.executable, "-m", "pytest", "tests/models/test_contract.py", "-k", "filters"],
        env=os.environ
        | {"PYTHONPATH": str(tmp_path), "WTMAINT_CACHE_DIR": str(tmp_path / "cache")},
        capture_output=True,
        text=True,
    )
    assert ended.returncode == 0, ended.stdout
    assert int(re.search(r"(\d+) passed", ended.stdout)[1]) >= 14
