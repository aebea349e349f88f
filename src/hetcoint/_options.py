"""The vocabulary of the options, the stated limits, and the checks on both."""

from numbers import Integral, Real
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import NDArray

from hetcoint._errors import InputError

Array: TypeAlias = NDArray[Any]
# A cell of a table: text, or a number that a workbook stored as one.
Cell: TypeAlias = str | float

Deterministic = Literal["none", "restricted-constant", "constant", "restricted-trend", "trend"]
Auto = Literal["auto"]
Criterion = Literal["bic", "hq", "aic"]
LagRule = Literal["auto", "bic", "hq", "aic"]
Multiplier = Literal["gaussian", "rademacher", "mammen"]
Residuals = Literal["restricted", "unrestricted", "adjusted", "adaptive"]
DrawnFrom = Literal["restricted", "unrestricted"]
BootstrapVolatility = Literal["fixed", "refit"]
BandwidthRule = Literal["cv", "scaled-cv"]
Kernel = Literal["gaussian", "epanechnikov", "bartlett", "biweight", "exponential", "exponential-one-sided"]
Smoothing = Literal["matrix", "elements", "correlations"]
Method = Literal["pml", "adaptive"]
RankStatistic = Literal["plr", "max-eigenvalue", "alr"]
RankBootstrap = Literal["wild", "iid", "volatility", "limit", "none"]
RestrictionStatistic = Literal["plr", "wald", "alr"]
RestrictionBootstrap = Literal["wild", "iid", "volatility", "none"]
NullStatistic = Literal["point-optimal", "shin"]
NullDeterministic = Literal["constant", "trend"]
NullBootstrap = Literal["none", "wild"]
NullForm = Literal["invariant", "printed"]
LinearityStatistic = Literal["sup-lr", "sup-lm"]
Transition = Literal["symmetric", "asymmetric"]
RegionName = Literal["scaled", "paper", "paper-grid"]
Shocks = Literal["cholesky", "generalised", "unit"]
Bands = Literal["pointwise", "joint", "none"]
GapPolicy = Literal["error", "drop", "interpolate", "carry"]

MAX_ROWS = 1_000_000
MAX_FILE_BYTES = 500_000_000
MAX_FILE_CELLS = 20_000_000
MAX_SERIES = 40
MAX_LAGS = 60
MAX_DRAWS = 1_000_000
MAX_REGRESSORS = 600
MAX_REGIMES = 4
MAX_TRANSITION_PARAMETERS = 100
MAX_NULL_REGRESSORS = 12
MAX_TREND_DEGREE = 4
MAX_HORIZON = 1_000
MAX_ORIGINS = 1_000
# Rows times columns of the regression; a block of draws takes 64 bytes for each.
MAX_CELLS = 30_000_000
# Series times regressors: the order of the adaptive likelihood's information matrix.
MAX_COEFFICIENTS = 2_500


def words_of(choices: Any) -> tuple[str, ...]:
    """The values of a Literal type, or of a union of them."""
    return tuple(word for each in get_args(choices) for word in ([each] if isinstance(each, str) else get_args(each)))


def check_choice(name: str, value: object, choices: Any) -> None:
    """Refuse a value that is not among those of a Literal type."""
    allowed = words_of(choices)
    if not isinstance(value, str) or value not in allowed:
        raise InputError(f"{name} must be one of {', '.join(allowed)}; got {value!r}")


def is_auto(value: object) -> bool:
    return isinstance(value, str) and value.lower() == "auto"


def check_integer(name: str, value: Any, lowest: int, highest: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not lowest <= int(value) <= highest:
        raise InputError(f"{name} must be a whole number from {lowest:,} to {highest:,}; got {value!r}")
    return int(value)


def check_level(level: Any) -> float:
    if not isinstance(level, Real) or not 0 < float(level) < 1:
        raise InputError(f"level must lie between 0 and 1, such as 0.05; got {level!r}")
    return float(level)


def resolve_seed(seed: int | None) -> int:
    """The user's seed, or a fresh one that the result reports so that the run can be repeated."""
    if seed is None:
        return int(np.random.SeedSequence().generate_state(1)[0])
    return check_integer("seed", seed, 0, 2**64 - 1)


def default_residuals(adaptive: bool, lag_criterion: str | None) -> Residuals:
    """The papers' own, except that the automatic model also gets the correction for short samples."""
    return "unrestricted" if adaptive else "adjusted" if lag_criterion == "auto" else "restricted"


def null_case(deterministic: str) -> NullDeterministic:
    """The terms that a cointegrating regression needs for series with this VECM's deterministic case."""
    return "constant" if deterministic in ("none", "restricted-constant") else "trend"


def nearest_reduced_rank(rank: int, series: int) -> int:
    return min(max(rank, 1), series - 1)
