import os
import subprocess
import sys

from tests.helpers import write
from wtmaint.numerics.kernel import sources_digest

DRAW = "import numpy, wtmaint.numerics.streams as s; print(s.branch(numpy.uint64(0), 0))"


def test_the_cache_is_keyed_by_every_file_with_a_kernel(tmp_path):
    write("a.py", "@kernel\ndef f(): ...")
    write("b.py", "@inlined\ndef g(): return 1")
    before = sources_digest(tmp_path)
    write("c.py", "print('no kernel')")
    assert sources_digest(tmp_path) == before
    write("b.py", "@inlined\ndef g(): return 2")
    assert sources_digest(tmp_path) != before


def test_a_damaged_cache_costs_only_a_compilation(tmp_path):
    def draw():
        environment = os.environ | {"WTMAINT_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output([sys.executable, "-c", DRAW], env=environment)

    first = draw()
    entries = list(tmp_path.rglob("*.nb[ic]"))
    assert entries
    for entry in entries:
        entry.write_bytes(b"")
    assert draw() == first


def test_one_models_kernels_do_not_outdate_anothers(tmp_path):
    write("models/a/dynamics.py", "@kernel\ndef f(): return 1")
    before = [sources_digest(tmp_path, model) for model in ("", "a", "b")]
    write("models/a/dynamics.py", "@inlined\ndef f(): return 2")
    after = [sources_digest(tmp_path, model) for model in ("", "a", "b")]
    assert [x == y for x, y in zip(before, after, strict=True)] == [True, False, True]
