"""The installed program, as cron and a rebooting workstation treat it."""

import json
import os
import pty
import random
import re
import resource
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import psutil
import pytest
from distributed import Client

from tests.helpers import BRIEFLY, SMALL, wait_for, write

pytestmark = pytest.mark.slow

SWEEP = "sweep a.yaml --vary seed=1..40 --policy risk:threshold=900 --episodes 500 --no-figures"
OPTIMIZE = (
    "optimize a.yaml --vary inspection.cost=500..3000 --policy calendar --require cvar95>=0 "
    "--budget 2000 --episodes 100 --no-figures"
)
TRAIN = f"train a.yaml {BRIEFLY} --steps 40000 --episodes 100 --no-figures"
BATCH = "batch jobs.yaml --no-figures"
JOBS = f"""jobs:
  - {{name: best, run: solve a.yaml}}
  - {{name: grid, run: "{SWEEP}"}}
  - {{name: play, run: "simulate a.yaml --policy {{best}}"}}
"""


@pytest.fixture(autouse=True)
def inputs(in_a_folder_of_its_own):
    write("parts.csv", "name,degraded_shape,degraded_scale_years,failed_shape,failed_scale_years,"
          "repair_cost,replace_cost\nblade,1.2,2,1.2,1,4000,200000\n")  # fmt: skip
    write("a.yaml", "extends: inspection/blade-inspected\nyears: 4\ncomponents: parts.csv\n")
    write("jobs.yaml", JOBS)


def results(runs):
    """Every result under a runs folder, but for the paths and timings."""
    return {
        (path.parent.name[19:], path.name): path.read_text().count("done")
        if "batch" in path.parent.name
        else [line.partition(",")[2] for line in path.read_text().splitlines()]
        for path in Path(runs).glob("2*/*.csv")
    }


def appears(pattern):
    return wait_for(lambda: next(Path("runs").glob(pattern), None))


def all_gone(processes):
    def is_gone(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return all(map(is_gone, processes))


@pytest.mark.parametrize(
    ("command", "sign_of_work"),
    [
        (f"{SWEEP} --workers 2", "*sweep*/work/cell-*.json"),
        (f"{OPTIMIZE} --workers 2", "*optimize*/work/trial-*.json"),
        (TRAIN, "*train*/work/*.npz"),
        (BATCH, "*sweep*/work/cell-*.json"),
    ],
    ids=["sweep", "optimize", "train", "batch"],
)
def test_killed_and_resumed_is_the_same_as_undisturbed(command, sign_of_work, cli, refused, start):
    study = command.split()[0]
    assert cli(f"{command.removesuffix('--workers 2')} --runs-dir undisturbed").status == 0
    process = start(command)
    kept = appears(sign_of_work)
    time.sleep(random.Random(study).uniform(0, 0.1))
    process.suspend()
    workers = process.children(recursive=True)
    assert "still running" in refused(f"{study} --resume latest")
    process.kill()
    process.wait()
    wait_for(lambda: all_gone(workers), 10)
    statuses = {
        Path(r["run"]).name[19:].split("-")[0]: r["status"]
        for r in cli("list runs --json").json["results"]
    }
    assert statuses[study] == "interrupted"
    assert "running" not in statuses.values()

    assert "cannot go on" in refused(f"{study} other.yaml --resume latest")
    table = Path("parts.csv").read_text()
    write("parts.csv", table.replace("4000", "4001"))
    assert "inputs have changed" in refused(f"{study} --resume latest")
    write("parts.csv", table)
    assert cli(f"{command.removesuffix('--workers 2')} --resume latest").status == 0
    assert results("runs") == results("undisturbed")
    assert not list(Path("runs").glob("*/work")) + list(Path("runs").rglob("*.partial"))
    if study in ("sweep", "optimize"):
        assert "finished before" in (kept.parents[1] / "log.txt").read_text()
    assert cli(f"{study} --resume latest").status == 0


@pytest.mark.parametrize(
    ("command", "sign_of_work", "number"),
    [
        (f"{SWEEP.replace('1..40', '1..999')} --workers 2", "*/work/cell-*.json", signal.SIGINT),
        (TRAIN.replace("40000", "40000000"), "*/work/*.npz", signal.SIGTERM),
        ("simulate inspection/turbine --episodes 999999", "*/scenario.yaml", signal.SIGINT),
    ],
    ids=["sweep", "train", "simulate"],
)
def test_a_signal_ends_everything(command, sign_of_work, number, start):
    process = start(command)
    sign = appears(sign_of_work)
    written = sign.stat().st_mtime_ns
    time.sleep(1.2)
    workers = process.children(recursive=True)
    process.send_signal(number)
    out, err = process.communicate()
    # A first run also says that it is compiling.
    assert (out, re.sub(r"\Anote: compiling .*\n", "", err)) == ("", "interrupted\n")
    assert process.returncode == 128 + number
    wait_for(lambda: all_gone(workers), 10)  # Their output closes a moment before they are gone.
    assert json.loads(appears("*/run.json").read_text())["status"] == "interrupted"
    if sign.suffix == ".npz":
        assert sign.stat().st_mtime_ns > written


def test_workers_end_without_a_word(start):
    process = start(f"{SWEEP.replace('1..40', '1..6')} --workers 2 --quiet")
    assert (process.communicate(), process.returncode) == (("", ""), 0)


def test_a_killed_worker_changes_nothing(cli, start):
    assert cli(f"{SWEEP} --runs-dir undisturbed").status == 0
    process = start(f"{SWEEP} --workers 2")
    appears("*/work/cell-*.json")
    busiest = max(process.children(), key=lambda child: child.cpu_times().user)
    busiest.kill()  # The others may be loky's own small helpers.
    assert "a worker died" in process.communicate()[1]
    assert results("runs") == results("undisturbed")


class LocalCluster:
    """A Dask scheduler on the loopback address, whose workers start in an empty folder."""

    LOCAL = "--host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0"

    def __init__(self, start):
        self.dask = partial(
            start, program="dask", stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        self.scheduler = self.dask(f"scheduler {self.LOCAL} --port 0 --scheduler-file s.json")
        file = Path("s.json")
        wait_for(lambda: file.exists() and file.read_text().strip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]
        Path("elsewhere").mkdir()

    def worker(self, flags=""):
        flags += f" {self.LOCAL} --nthreads 1 --no-nanny --local-directory ."
        return self.dask(f"worker {self.address} {flags}", cwd="elsewhere")


def test_a_cluster_stops_with_its_client_and_says_when_its_scheduler_has_died(start):
    def is_idle(worker):
        return worker.cpu_percent(interval=0.5) < 15 and worker.status() != psutil.STATUS_RUNNING

    cluster = LocalCluster(start)
    worker = cluster.worker()
    endless = TRAIN.replace("40000", "4000000000")
    write("jobs.yaml", f"jobs: [{{name: a, run: {endless}}}]")
    process = start(f"{BATCH} --scheduler {cluster.address}")
    wait_for(lambda: any("libtorch" in part.path for part in worker.memory_maps()))
    process.send_signal(signal.SIGINT)
    assert process.communicate()[1].endswith("interrupted\n")
    wait_for(lambda: is_idle(worker))

    process = start(f"{BATCH} --scheduler {cluster.address} --resume latest")
    wait_for(lambda: appears("*batch*/log.txt").read_text().count("job a starts") == 2)
    wait_for(lambda: not is_idle(worker))
    cluster.scheduler.kill()
    error = process.communicate()[1]
    assert process.returncode == 1
    assert error == (
        f"error: the scheduler at {cluster.address} no longer answers; "
        "finish the run with --resume\n"
    )


def test_a_worker_of_another_release_is_refused(start, refused):
    cluster = LocalCluster(start)
    write("elsewhere/older.py", "import wtmaint\nwtmaint.__version__ = '0.1.0'\n")
    cluster.worker("--preload older.py")
    with Client(cluster.address) as client:
        client.wait_for_workers(1)
    assert "has wtmaint 0.1.0" in refused(f"{SWEEP} --scheduler {cluster.address}")


def test_a_cluster_without_the_files_gives_the_same_and_survives_a_dead_worker(cli, start):
    cluster = LocalCluster(start)
    address = cluster.address
    workers = [cluster.worker() for _ in range(2)]
    for command in (BATCH, OPTIMIZE):
        assert cli(f"{command} --runs-dir undisturbed").status == 0
        assert cli(f"{command} --scheduler {address} --runs-dir cluster").status == 0
    assert results("cluster") == results("undisturbed")

    process = start(f"{SWEEP} --scheduler {address}")
    wait_for(lambda: "a.yaml" in "".join(p.read_text() for p in Path("runs").glob("2*/log.txt")))
    Path("parts.csv").unlink()
    appears("*/work/cell-*.json")
    workers[0].kill()
    assert process.wait() == 0
    assert results("runs").items() <= results("undisturbed").items()
    assert results("runs")


def test_a_full_disk_is_a_clear_failure_that_harms_no_earlier_run(cli, start):
    earlier = cli(f"simulate {SMALL} --policy never --no-figures").folder
    before = {path: path.read_bytes() for path in earlier.iterdir()}
    process = start(
        f"simulate {SMALL} --policy never --episodes 9000 --no-figures",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)),
    )
    out, err = process.communicate()
    assert (process.returncode, out) == (1, "")
    assert err.startswith("error: cannot write runs/")
    assert err.count("\n") == 1
    assert {path: path.read_bytes() for path in earlier.iterdir()} == before
    assert Path("runs/latest").resolve() == earlier.resolve()
    assert sorted(row["status"] for row in cli("list runs --json").json["results"]) == [
        "done",
        "failed",
    ]
    assert not list(Path("runs").rglob("*.partial"))


def test_commands_started_together_get_folders_of_their_own(start):
    write("ages.csv", "years,failed\n3,yes\n5,yes\n6,yes\n7,no\n")
    processes = [start("fit ages.csv --no-figures --json") for _ in range(6)]
    assert len({json.loads(process.communicate()[0])["run"] for process in processes}) == 6


def test_cron_has_no_terminal_no_environment_and_no_home(start, tmp_path):
    write("home", "not a folder, so nothing can be written under it")
    write("site.yaml", "climate: {wind_ms: 0.5}")
    bare = {"HOME": str(tmp_path / "home"), "TMPDIR": str(tmp_path), "LC_ALL": "C"}
    process = start("site site.yaml --quiet", env=bare)
    assert (process.communicate(), process.returncode) == (("", ""), 0)
    log = Path("runs/latest/log.txt").read_text()
    assert "warning: the climate's mean wind" in log
    assert "\x1b" not in log
    assert list(Path("runs/latest").glob("figures/*.png"))


def test_bars_appear_on_a_terminal_and_stay_out_of_the_results(start):
    ours, theirs = pty.openpty()
    process = start(
        f"simulate {SMALL} --no-figures --json", stderr=theirs, env=os.environ | {"TERM": "xterm"}
    )
    os.close(theirs)
    shown = b""
    with pytest.raises(OSError, match="Input/output"):  # noqa: PT012 (how a terminal ends)
        while True:
            shown += os.read(ours, 65536)
    os.close(ours)
    assert b"preparing" in shown
    assert json.loads(process.communicate()[0])["results"]


def test_the_shell_completes_commands_and_scenarios(start):
    def completions(words):
        asking = {"COMP_WORDS": words, "COMP_CWORD": str(words.count(" "))}
        return (
            start("", env=os.environ | asking | {"_WTMAINT_COMPLETE": "complete_bash"})
            .communicate()[0]
            .split()
        )

    assert completions("wtmaint swe") == ["sweep", "sweep-interval"]
    assert completions("wtmaint solve inspection/t") == ["inspection/turbine"]


def test_a_command_needs_nothing_that_only_posix_has():
    """The names are removed once the libraries, which check the platform themselves, are loaded."""
    script = f"""
import gymnasium, loky, numba, os, pandas, psutil, signal, sys
from filelock import lock_descriptor
sys.modules |= dict.fromkeys(["fcntl", "pwd", "resource", "termios"])
for name in ("getuid", "sysconf", "fork", "sched_getaffinity", "set_blocking"):
    delattr(os, name)
del signal.SIGHUP
from wtmaint.cli.main import main
sys.argv[1:] = "simulate {SMALL} --policy never --no-figures --quiet".split()
main()
"""
    subprocess.run([sys.executable, "-c", script], check=True)
    assert Path("runs/latest/summary.csv").exists()


def test_a_failure_shows_in_the_status_though_nobody_reads_the_output(start):
    jobs = ["solve a.yaml", "simulate inspection/turbine --policy {job0}"]
    write("jobs.yaml", json.dumps({"jobs": [{"name": f"job{k}", "run": jobs[k]} for k in (0, 1)]}))
    process = start(BATCH)
    process.stdout.close()
    assert process.wait() == 1
    assert "1 of 2 jobs done" in process.stderr.read()
