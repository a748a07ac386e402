"""Set the spread that uncertain inputs cause beside that of chance, and find `chance_best`.

A draw's mean holds some chance as well, because it rests on a few episodes. That would widen the
spread, and hand draws to a policy that is never the best. The differences between the episodes
of one draw say how much chance there is, and the draws' means are drawn together by just that.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from wtmaint.engine.montecarlo import Episodes
from wtmaint.engine.uncertain import Design
from wtmaint.inputs.phrases import counted
from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.output.summaries import ROUNDING, sign_of
from wtmaint.output.wording import rounded

_SAMPLES = 20_000
"""Of the draws' expected values together with the sampling error of their mean."""


def shared_draws(played: Sequence[Episodes]) -> Ints | None:
    """Each episode's draw, if any of these drew inputs. All that did met the same draws."""
    return next((each.draws for each in played if each.draws is not None), None)


def with_spread(
    summary: pd.DataFrame, played: Sequence[Episodes], may_win: Bools | bool = True
) -> pd.DataFrame:
    """The summary with the columns of `uncertain`, if any row drew inputs.

    `played` is by row, and `may_win` marks the rows that compete for `chance_best`.
    """
    if (draws := shared_draws(played)) is None:
        return summary
    columns: dict[str, Floats | float] = {"draws": int(draws.max()) + 1}
    names = ("chance_best", "inputs_p5", "inputs_p95", "inputs_sd", "chance_sd")
    columns |= dict.fromkeys(names, np.nan)
    if draws.max() > 0:
        values = np.column_stack([each.objective for each in played])
        expected, chance = _expected_by_draw(values, draws)
        samples = _with_sampling_error(expected, chance / len(draws))
        merits = np.where(may_win, sign_of(summary) * samples, -np.inf)
        is_best = merits >= merits.max(axis=1, keepdims=True) - ROUNDING * np.abs(values).max()
        columns["chance_best"] = (is_best / is_best.sum(axis=1, keepdims=True)).mean(axis=0)
        # Each row by itself, so that its figures do not depend on what it is compared with.
        alone = [_expected_by_draw(values[:, [row]], draws) for row in range(len(played))]
        own = np.hstack([_with_sampling_error(means, noise / len(draws)) for means, noise in alone])
        columns["inputs_p5"], columns["inputs_p95"] = np.percentile(own, [5, 95], axis=0)
        columns["inputs_sd"] = np.array([means.std() for means, _ in alone])
        columns["chance_sd"] = np.sqrt(chance.diagonal())
    summary = summary.drop(columns=list(columns), errors="ignore")
    for name, column in columns.items():
        summary.insert(list(summary.columns).index("plan"), name, column)
    return summary


def spread_in_words(row: "pd.Series[float]", name: str) -> list[str]:
    """What the inputs and chance do to one row of a summary. Empty if no input was drawn."""
    if "draws" not in row or pd.isna(row["inputs_sd"]):
        return []
    return [
        f"Over {counted(int(row['draws']), 'draw')} of the uncertain inputs, the expected "
        f"{row['objective']} of {name} lies between {rounded(row['inputs_p5'])} and "
        f"{rounded(row['inputs_p95'])} {row['unit']} nine times in ten. The inputs give it a "
        f"standard deviation of {rounded(row['inputs_sd'])}, and chance gives an episode "
        f"{rounded(row['chance_sd'])} more. Margins are of the mean over the draws.",
        "Policies are tuned for the stated inputs, and do not know the draw. Exact values and "
        "bounds hold only for inputs that are known, and are left out.",
    ]


def draw_table(design: Design, episodes: int) -> pd.DataFrame:
    """The inputs' values in each draw that so many episodes meet."""
    count = int(design.draws_of(episodes).max()) + 1
    columns = {"draw": np.arange(count)}
    for name, values in design.values.items():
        names = [f"{name}.shape", f"{name}.scale_years"] if values.shape[1] > 1 else [name]
        columns |= zip(names, values[:count].T, strict=True)
    return pd.DataFrame(columns)


def _expected_by_draw(values: Floats, draws: Ints) -> tuple[Floats, Floats]:
    """[draw, row]: the means without their chance; and [row, row]: an episode's covariance."""
    counts = np.bincount(draws)
    means = np.column_stack([np.bincount(draws, column) / counts for column in values.T])
    residuals = values - means[draws]
    chance = residuals.T @ residuals / (len(draws) - len(counts))
    centred = means - means.mean(axis=0)
    # In these coordinates the means have unit variance, and chance has its own share of each.
    scores, sizes, axes = np.linalg.svd(centred, full_matrices=False)
    kept = sizes > ROUNDING * np.abs(values).max()
    whiten = axes[kept].T / sizes[kept] * np.sqrt(len(counts) - 1)
    shares, turn = np.linalg.eigh(whiten.T @ (chance * np.mean(1 / counts)) @ whiten)
    shrink = turn * np.sqrt(np.maximum(1 - shares, 0)) @ turn.T
    return values.mean(axis=0) + scores[:, kept] @ shrink * sizes[kept] @ axes[kept], chance


def _with_sampling_error(expected: Floats, covariance: Floats) -> Floats:
    """[sample, row]: each draw's expected values, many times, with an error of this covariance."""
    repeats = -(-_SAMPLES // len(expected))
    variances, axes = np.linalg.eigh(covariance)
    variances[variances < 1e-12 * variances.max()] = 0  # Equal rows must stay equal.
    root = axes * np.sqrt(variances) @ axes.T
    normals = np.random.default_rng(0).standard_normal((repeats * len(expected), len(root)))
    return np.asarray(np.tile(expected, (repeats, 1)) + normals @ root)
