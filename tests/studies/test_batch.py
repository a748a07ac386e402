import json
from pathlib import Path

import pandas as pd
import pytest

from tests.helpers import ROOT, write
from wtmaint.cli.app import parse_job
from wtmaint.runs.jobfile import PublishedFigure
from wtmaint.runs.published import judge
from wtmaint.runs.request import RunLookup
from wtmaint.studies import solve
from wtmaint.studies.batch import BatchStudy


def jobs(**commands):
    write("jobs/a.yaml", "extends: inspection/blade-age\nyears: 3\nepisodes: 20\n")
    lines = (f"  - {json.dumps({'name': name, 'run': run})}\n" for name, run in commands.items())
    return write("jobs/jobs.yaml", "jobs:\n" + "".join(lines))


def test_a_job_gets_an_earlier_ones_folder(cli):
    file = jobs(
        best="solve a.yaml",
        play="wtmaint simulate a.yaml --policy {best}",
        again="simulate {best}/scenario.yaml --policy never",
        draw="plot {best} --format svg",
    )
    summary = cli(f"batch {file} --no-figures").summary.set_index("name")
    assert summary["status"].tolist() == ["done"] * 4
    best, play = (pd.read_csv(Path(summary["run"][n], "summary.csv")) for n in ("best", "play"))
    assert play["exact"][0] == best["exact"][0]
    assert list(Path(summary["run"]["best"]).glob("figures/*.svg"))


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ("evaluate gone.yaml", "line 3: job `second`: gone.yaml: no such file"),
        ("evaluate a.yaml --policy {first} --policy nevr", "Did you mean `never`?"),
        ("evaluate a.yaml --policy {frist}", "Did you mean `first`?"),
        ("evaluate a.yaml --policy {second}", "no earlier job"),
        ("evaluate a.yaml --bogus", "No such option"),
        ("evaluate a.yaml > out.txt", "no shell runs it"),
        ("rm -r runs", "No such command"),
        ("list runs", "cannot be a job"),
        ("batch jobs.yaml", "cannot run a batch"),
    ],
)
def test_all_jobs_are_checked_before_the_first_starts(second, message, refused):
    assert message in refused(f"batch {jobs(first='solve a.yaml', second=second)}")


def test_a_failure_stops_only_what_needs_it_and_resuming_redoes_only_that(cli, monkeypatch):
    def statuses(folder):
        return pd.read_csv(folder / "summary.csv").set_index("name")

    file = jobs(bad="solve a.yaml", needy="simulate a.yaml --policy {bad}", free="simulate a.yaml")
    with monkeypatch.context() as patch:
        patch.setattr(solve.Solve, "run", lambda self, context: 1 / 0)
        ended = cli(f"batch {file} --no-figures")
    folder = Path(ended.out.splitlines()[-1])
    before = statuses(folder)
    assert ended.status == 1
    assert "bad failed, so needy did not run" in ended.err
    assert before["status"].tolist() == ["failed", "skipped", "done"]
    assert json.loads((folder / "run.json").read_text())["status"] == "failed"

    assert cli(f"batch --resume {folder}").status == 0
    assert statuses(folder)["status"].tolist() == ["done"] * 3
    assert (
        statuses(folder)
        .loc["free", ["run", "seconds"]]
        .equals(before.loc["free", ["run", "seconds"]])
    )


SUMMARY = pd.DataFrame(
    {
        "policy": ["a:x=1", "b"],
        "objective": "cost",
        "exact": [10.0, None],
        "mean": [11.0, 20.0],
        "stderr": 1.0,
    }
)


@pytest.mark.parametrize(
    ("keys", "verdict"),
    [
        ({"value": 10.0, "row": {"policy": "a"}}, "agrees"),
        ({"value": 10.1, "row": {"policy": "a"}}, "differs"),
        ({"value": 10.1, "row": {"policy": "a"}, "tolerance": 0.1}, "agrees"),
        ({"value": 21.9, "row": {"policy": "b"}}, "agrees"),
        ({"value": 22.1, "row": {"policy": "b"}, "expect": "no-worse"}, "better"),
        ({"value": 17.9, "row": {"policy": "b"}, "expect": "no-worse"}, "worse"),
        ({"value": 10.0}, "not found"),
    ],
)
def test_verdicts(keys, verdict):
    assert (
        judge(PublishedFigure(what="a figure", job="a", **keys), {"summary": SUMMARY})["verdict"]
        == verdict
    )


@pytest.mark.parametrize(
    ("ours", "tolerance", "reason"),
    [(87.004, 0.01, "within 0.010"), (87.2, 0, "0.200 above"), (90, 0, "3 above")],
)
def test_a_whole_published_value_keeps_the_decimals_of_its_reason(ours, tolerance, reason):
    figure = PublishedFigure(what="a figure", job="a", value=87, tolerance=tolerance)
    assert judge(figure, {"summary": pd.DataFrame({"exact": [ours]})})["reason"] == reason


def test_published_figures_stand_beside_ours(cli):
    file = jobs(idle="solve a.yaml --policy never --set components.0.degraded.scale_years=1e12")
    figure = f"published: [{{what: All income, value: {3 * 52 * 7 * 2352}, job: idle}}]\n"
    ended = cli(f"batch {write(file, file.read_text() + figure)} --no-figures")
    assert pd.read_csv(ended.folder / "published.csv")["verdict"].tolist() == ["agrees"]
    assert (
        "| All income | 2,568,384 | 2,568,384 | agrees |"
        in (ended.folder / "published.md").read_text()
    )


@pytest.mark.slow
@pytest.mark.parametrize("file", sorted(ROOT.glob("configs/paper/*.yaml")), ids=lambda f: f.stem)
def test_the_papers_batches_are_valid(file):
    assert BatchStudy(
        RunLookup(parse_job=parse_job), f"paper/{file.stem}", full=True
    ).file.published


def test_grids_mark_what_beats_the_bound_and_give_ratios_their_errors(cli):
    write(
        "jobs.yaml",
        """
jobs: [{name: a, run: evaluate grouping/farm-12 --policy never --policy age --episodes 200}]
published:
  - {what: Cost, at: [never, new], value: 1.9, tolerance: 1, job: a, policy: never}
  - {what: Cost, at: [age, new], value: 0.3, job: a, policy: age}
  - {what: Share, job: a, policy: age, column: cvar95, relative_to: never}
  - {what: Trips, job: a, table: group_sizes, policy: never, row: {jobs_from: 1}, column: trips}
""",
    )
    ended = cli("batch jobs.yaml --no-figures --set years=8")
    table, run = pd.read_csv(ended.folder / "published.csv"), Path(ended.summary["run"][0])
    assert table["verdict"][:2].tolist() == ["agrees", "beyond the bound"]
    assert "(0.3*)" in ended.out
    assert "years: 8" in (run / "scenario.yaml").read_text()
    tails = pd.read_csv(run / "summary.csv")["cvar95"]
    assert table["ours"][2:].tolist() == pytest.approx([100 * tails[1] / tails[0], 0])
    assert 0.2 < table["ours_stderr"][2] < 5


def test_latest_is_settled_before_the_first_job_even_beside_a_jobs_name(cli):
    file = jobs(a="solve a.yaml --policy never", b="plot {a} latest")
    before = cli("solve jobs/a.yaml --no-figures").summary["exact"][0]
    overlay = Path(cli(f"batch {file} --no-figures").summary["run"][1])
    assert before in pd.read_csv(overlay / "summary.csv")["exact"].tolist()


def test_a_batch_with_nothing_to_do_says_so(refused):
    write("jobs.yaml", "jobs: [{name: a, run: solve replacement/single, only_full: true}]")
    assert "Add --full" in refused("batch jobs.yaml")
