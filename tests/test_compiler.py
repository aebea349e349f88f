"""The kernels' short pipeline, against Python itself and against Numba's usual one."""

import gc
import json
import os
import subprocess
import sys
from itertools import product

import numba
import numpy as np
import pytest
from numba.core.errors import UnsupportedError
from numba.core.runtime import _nrt_python, rtsys
from samples import cointegrated

import hetcoint
from hetcoint._kernels import jit
from hetcoint._kernels.lanes import plain_zeros

pytestmark = pytest.mark.skipif("pipeline_class" not in jit._SETTINGS, reason="this Numba uses its own pipeline")
compiled = numba.njit(**jit._SETTINGS)


def digits_of_range(start, stop, step):
    total = 0
    for value in range(start, stop, step):
        total = 20 * total + min(value, 3) + max(value, 2)
    return total


def corner(table, first, stop):
    return table[1, first:stop, first:].T


def test_ranges_run_as_in_python():
    fast = compiled(digits_of_range)
    for bounds in product((-1, 0, 5), (-1, 0, 6), (-2, -1, 1, 4)):
        assert fast(*bounds) == digits_of_range(*bounds)


@pytest.mark.parametrize("order", ["C", "F"])
def test_slices_are_numpys_even_past_the_end(order):
    fast, table = compiled(corner), np.arange(40.0).reshape((2, 4, 5), order=order)
    for first, stop in product(range(7), repeat=2):
        np.testing.assert_array_equal(fast(table, first, stop), corner(table, first, stop), strict=True)


@pytest.mark.parametrize(("function", "cause"), [(lambda x: x[-1], "from the end"), (lambda x: x[::2], "a step")])
def test_what_the_short_code_would_get_wrong_is_refused(function, cause):
    with pytest.raises(UnsupportedError, match=cause):
        compiled(function)(np.zeros(3))


def test_a_view_keeps_its_array_alive():
    @compiled
    def earlier_row(given, count):
        kept = latest = given
        for turn in range(count):
            kept, latest = latest, plain_zeros((2, 50), np.float64)[1]
            latest[0] = turn + 1
        return kept

    rows = [earlier_row(np.array([-1.0]), count) for count in range(6)]
    assert [row[0] for row in rows] == [-1, -1, 1, 2, 3, 4]


def test_the_kernels_free_all_that_they_allocate():
    def run():
        result = hetcoint.analyse(cointegrated(rank=2), draws=19, seed=1, threads=1)
        assert result.linearity.rank == 2
        del result
        gc.collect()
        counts = rtsys.get_allocation_stats()
        return counts.mi_alloc, counts.mi_alloc - counts.mi_free

    _nrt_python.memsys_enable_stats()
    try:
        (earlier, held), (later, still_held) = run(), run()
    finally:
        _nrt_python.memsys_disable_stats()
    assert (later > earlier + 1000, still_held) == (True, held)


def test_numbas_own_pipeline_gives_the_same_test(tmp_path):
    (data := cointegrated()).to_csv(tmp_path / "data.csv")
    command = [sys.executable, "-m", "hetcoint", "rank", "data.csv", "--lags", "2", "--seed", "1", "--json"]
    variables = os.environ | {"NUMBA_BOUNDSCHECK": "1", "NUMBA_CACHE_DIR": str(tmp_path)}
    theirs = json.loads(subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, check=True).stdout)
    for ours, test in zip(hetcoint.rank_test(data, lags=2, seed=1).tests, theirs["tests"], strict=True):
        assert (ours.statistic, ours.pvalue) == pytest.approx((test["statistic"], test["pvalue"]))
