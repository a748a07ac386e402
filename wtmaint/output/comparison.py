"""Reading a summary table: which figure to trust, and which row is best."""

import pandas as pd


def sign_of(summary: pd.DataFrame) -> int:
    """Multiplied by this, more is better."""
    return 1 if summary["objective"].iloc[0] == "profit" else -1


def estimates(summary: pd.DataFrame) -> "pd.Series[float]":
    """Exact values if every row has one; else the means, which share their luck."""
    exact = summary["exact"].astype(float)
    return exact if exact.notna().all() else summary["mean"].astype(float).fillna(exact)


def ranking(summary: pd.DataFrame) -> list[int]:
    """The rows' positions, best first. Those that differ by rounding alone keep their order."""
    merits = [float(f"{value:.10g}") for value in sign_of(summary) * estimates(summary)]
    return sorted(range(len(merits)), key=lambda row: -merits[row])


def best_row(summary: pd.DataFrame) -> int:
    return ranking(summary)[0]


def varied_keys(summary: pd.DataFrame) -> list[str]:
    """A sweep's keys, which stand before `policy`."""
    return [str(name) for name in summary.columns[: list(summary.columns).index("policy")]]


def superlative(summary: pd.DataFrame) -> str:
    return "earns the most" if sign_of(summary) > 0 else "costs the least"


def kind_of(summary: pd.DataFrame) -> tuple[str, str]:
    """What a summary's rows are, and their unit. Runs of one kind can share a figure."""
    if not {"policy", "objective", "unit"} <= set(summary.columns) or summary.empty:
        return "results without policies", ""
    keys = " and ".join(varied_keys(summary))
    rows = f"a sweep of {keys}" if keys else "intervals" if "as_good" in summary else "policies"
    return rows, f"in {summary['unit'].iloc[0]}"
