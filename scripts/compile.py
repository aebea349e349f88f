"""Compile the kernels once, so that the jobs after this one find them in the cache."""

from typing import TYPE_CHECKING

import numpy as np

from hetcoint import (
    causality_test,
    fit_vecm,
    linearity_test,
    nonlinear_test,
    rank_test,
    restriction_test,
    variance_test,
)
from hetcoint.files._atomic import write_text
from hetcoint.replication.job import job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    series = np.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
    rank_test(series, lags=2, statistic="alr", draws=1)
    restriction_test(series, "beta[x2,1] = -1", lags=2, statistic="wald", draws=1)
    fit_vecm(series, lags=2, method="adaptive").conf_int(draws=19)
    variance_test(series, lags=2, draws=1)
    causality_test(series, cause="x1", lags=2, draws=1)
    linearity_test(series, lags=2, statistic="sup-lm", draws=1)
    nonlinear_test(series, "beta[x2,1] = -1", lags=2, draws=1)
    write_text(snakemake.output[0], "")
