import re
import sys
from collections import Counter

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import widest_table
from wtmaint.output import planviews
from wtmaint.output.text import aligned, fitted

WORDS = st.lists(st.text("abc", min_size=1, max_size=130), max_size=4).map(" ".join)
NUMBERS = st.integers(0, 10**12).map("{:,}".format)


@given(st.data())
def test_any_table_fits_and_loses_nothing(data):
    kinds = data.draw(st.lists(st.sampled_from([WORDS, NUMBERS]), min_size=1, max_size=9))
    header = [data.draw(WORDS) for _ in kinds]
    rows = data.draw(st.lists(st.tuples(*kinds), min_size=1, max_size=2))
    lines = fitted(header, rows)
    assert max(map(len, lines)) <= 100
    given_text = "".join([*header, *(cell for row in rows for cell in row)]).replace(" ", "")
    assert Counter(given_text) <= Counter("".join(lines))


def test_a_table_that_fits_is_left_alone_and_a_spelling_stays_whole_where_it_can():
    assert fitted(["policy", "cost"], [["a", "1"]]) == aligned(["policy", "cost"], [["a", "1"]])
    spelling = "seasonal:jobs=2,max_wait_days=120"
    assert fitted(["policy", "mean cost"], [[spelling, "13.4"], ["never", "9.0"]], 30) == [
        "                          mean",
        "policy                    cost",
        "------------------------  ----",
        spelling[:30],
        "120                       13.4",
        "never                      9.0",
    ]
    lines = fitted(["policy", "a", "b"], [[spelling, "13.4", "15.0"]], 40)
    assert lines[2:] == [spelling, " " * 30 + "13.4  15.0"]


@pytest.mark.parametrize("what", ["scenarios", "policies"])
def test_lists_fit_a_terminal(what, cli, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "200")
    assert 50 < widest_table(cli(f"list {what}").out) <= 100


def test_alike_jobs_share_a_row_and_the_others_keep_theirs():
    services = [
        (f"2027-04-{1 + k // 2:02}", f"T{k}", "all", "service", "yearly") for k in range(50)
    ]
    again = [(day.replace("2027", "2028"), *rest) for day, *rest in services]
    trip = [("2027-07-01", f"T{k}", "gear", "renew", f"age {k}") for k in range(4)]
    failure = [("2027-04-10", "T7", "gear", "repair", "has failed")]
    columns = ["date", "turbine", "component", "action", "reason"]
    jobs = pd.DataFrame(services + again + trip + failure, columns=columns).sort_values(
        "date", kind="stable"
    )
    jobs = jobs.assign(expected_cost=100.0, cost_of_waiting=float("nan")).reset_index(drop=True)
    ((title, view),) = planviews.plan(jobs, rows=3).items()
    assert re.findall(r"\d+", title) == ["55", "105"]
    assert view.drop(columns=["component", "action"]).to_numpy().tolist() == [
        ["2027-04-01", "50 turbines", "5,000", "50 jobs; yearly; until 2027-04-25"],
        ["2027-04-10", "T7", "100", "has failed"],
        ["2027-07-01", "T0, T1, T2 and T3", "400", "4 jobs; T0: age 0"],
    ]
