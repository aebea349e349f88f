"""The choice of window: BZ21 eq. 20 and BZ07 eqs. 37-38. Widths are in observations."""

from collections.abc import Sequence

import numpy as np

from hetcoint._options import Array
from hetcoint._volatility.line_search import lowest_between
from hetcoint._volatility.smoother import ONE_SIDED, WINDOWED, Shape, prediction_errors

# BZ07's range of windows, for a sample long enough to allow it.
SHORTEST_WINDOW, LONGEST_WINDOW = 20, 250
GRID_POINTS = 41


def frobenius_path(residuals: Array) -> Array:
    """The distinct entries of e_t e_t', weighted so that their sum of squares is the Frobenius norm's."""
    rows, columns = np.tril_indices(len(residuals))
    return residuals[rows] * residuals[columns] * np.where(rows == columns, 1, np.sqrt(2))[:, None]


def best_of(path: Array, shape: Shape, widths: Sequence[float]) -> float:
    """The best width for a path (entries, n). BZ07's windows are compared away from the boundaries."""
    dates, kernel = slice(None), shape.kernel
    if kernel in WINDOWED:
        longest = int(max(widths))
        dates = slice(longest, None if kernel == ONE_SIDED else -longest)
    errors = prediction_errors(path, shape, tuple(widths), dates)
    return float(widths[int(np.argmin(errors))])


def default_windows(nobs: int) -> list[int]:
    longest = max(min(LONGEST_WINDOW, nobs // 4), nobs // 10, 2)
    shortest = max(min(SHORTEST_WINDOW, longest // 2), 1)
    if longest <= LONGEST_WINDOW:
        return list(range(shortest, longest + 1))
    return np.unique(np.geomspace(shortest, longest, 200).round().astype(int)).tolist()


def cross_validate(path: Array, shape: Shape, bounds: tuple[float, float] | None = None) -> float:
    """Search all widths within `bounds`, or from about one observation to the whole sample, then refine the best."""
    nobs = path.shape[1]
    if shape.kernel in WINDOWED:
        return best_of(path, shape, default_windows(nobs))
    narrowest = 1.0 if shape.kernel == "gaussian" else 2.0
    low, high = (max(bound, narrowest) for bound in bounds or (narrowest, nobs))
    grid = np.geomspace(low, high, GRID_POINTS).tolist()
    best = grid.index(best_of(path, shape, grid))
    found = lowest_between(
        lambda log_width: float(prediction_errors(path, shape, (np.exp(log_width),), slice(None))[0]),
        *np.log([grid[max(best - 1, 0)], grid[min(best + 1, GRID_POINTS - 1)]]).tolist(),
    )
    # At an end of the range the search stops just short of the best point, which is the end itself.
    return best_of(path, shape, [grid[best], float(np.exp(found))])
