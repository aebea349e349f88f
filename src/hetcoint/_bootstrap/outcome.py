"""From a statistic and its draws to the fields of a single test's result."""

from typing import Any

import numpy as np

from hetcoint._bootstrap.loop import Draws
from hetcoint._errors import InputError


def outcome(statistic: float, draws: Draws | None, asymptotic: float = np.nan) -> dict[str, Any]:
    """Without draws, the p-value is the asymptotic one."""
    if np.isnan(statistic):
        raise InputError(
            "the statistic cannot be computed, because a moment matrix is singular; use fewer lags, or leave out "
            "series that are nearly collinear"
        )
    pvalue, error, failed = draws.pvalue(statistic) if draws else (asymptotic, None, 0)
    return {
        "statistic": statistic,
        "pvalue": pvalue,
        "pvalue_se": error,
        "failed_draws": failed,
        "explosive_draws": draws.explosive if draws else 0,
        "null_draws": draws.values[:, 0] if draws else np.empty(0),
    }
