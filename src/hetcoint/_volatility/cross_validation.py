"""The choice of window: BZ21 eq. 20 and BZ07 eqs. 37-38. Widths are in observations."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize_scalar

from hetcoint._options import Array, Kernel
from hetcoint._volatility.smoother import ONE_SIDED, WINDOWED, prediction_errors

# BZ07's range of windows, for a sample long enough to allow it.
SHORTEST_WINDOW, LONGEST_WINDOW = 20, 250
GRID_POINTS = 41


def _frobenius_path(residuals: Array) -> Array:
    """The distinct entries of e_t e_t', weighted so that their sum of squares is the Frobenius norm's."""
    rows, columns = np.tril_indices(len(residuals))
    return residuals[rows] * residuals[columns] * np.where(rows == columns, 1, np.sqrt(2))[:, None]


def best_of(residuals: Array, kernel: Kernel, widths: Sequence[float]) -> float:
    """The candidate with the smallest criterion. BZ07's windows are compared away from the boundaries."""
    dates = slice(None)
    if kernel in WINDOWED:
        longest = int(max(widths))
        dates = slice(longest, None if kernel == ONE_SIDED else -longest)
    errors = prediction_errors(_frobenius_path(residuals), kernel, tuple(widths), dates)
    return float(widths[int(np.argmin(errors))])


def default_windows(nobs: int) -> list[int]:
    longest = max(min(LONGEST_WINDOW, nobs // 4), nobs // 10, 2)
    shortest = max(min(SHORTEST_WINDOW, longest // 2), 1)
    if longest <= LONGEST_WINDOW:
        return list(range(shortest, longest + 1))
    return np.unique(np.geomspace(shortest, longest, 200).round().astype(int)).tolist()


def cross_validate(residuals: Array, kernel: Kernel) -> float:
    """Search all widths from about one observation to the whole sample, then refine the best."""
    nobs = residuals.shape[1]
    if kernel in WINDOWED:
        return best_of(residuals, kernel, default_windows(nobs))
    grid = np.geomspace(1.0 if kernel == "gaussian" else 2.0, nobs, GRID_POINTS).tolist()
    best, path = grid.index(best_of(residuals, kernel, grid)), _frobenius_path(residuals)
    found = minimize_scalar(
        lambda log_width: prediction_errors(path, kernel, (np.exp(log_width),), slice(None))[0],
        bounds=np.log([grid[max(best - 1, 0)], grid[min(best + 1, GRID_POINTS - 1)]]),
        method="bounded",
    )
    # At an end of the range the search stops just short of the best point, which is the end itself.
    return best_of(residuals, kernel, [grid[best], float(np.exp(found.x))])
