import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtri

from wtmaint.numerics.keys import Stream, keys_of_episodes
from wtmaint.numerics.streams import branch, fill_normals, normal, uniform


def test_a_branch_is_splitmix64():
    # The generator's published first outputs from a state of zero.
    assert [branch(np.uint64(0), k) for k in range(2)] == [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4]


def test_draws_are_uniform_and_independent_between_neighbours():
    keys = keys_of_episodes(0, Stream.SCORING, np.arange(5000))
    first, second = (np.array([uniform(key, draw) for key in keys]) for draw in (0, 1))
    assert stats.kstest(first, "uniform").pvalue > 0.001
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.05
    assert abs(np.corrcoef(first[1:], first[:-1])[0, 1]) < 0.05


def test_no_two_seeds_or_streams_share_a_future():
    keys = [
        keys_of_episodes(seed, stream, np.arange(500)) for seed in range(6) for stream in Stream
    ]
    assert len(np.unique(keys)) == 6 * len(Stream) * 500


def test_normal_numbers_are_the_quantiles_of_the_uniform_ones():
    keys, numbers = keys_of_episodes(0, Stream.SCORING, np.arange(200_000)), np.empty(200_000)
    fill_normals(keys, 5, numbers)
    exact = ndtri([uniform(key, 5) for key in keys[:20_000]])
    assert np.abs(numbers[:20_000] - exact).max() < 2e-3
    assert numbers[:2000].tolist() == [normal(key, 5) for key in keys[:2000]]
    assert numbers.std() == pytest.approx(1, abs=0.006)
    assert np.abs(numbers).max() > 4
