"""The keywords that describe a model, as the user gave them."""

from collections.abc import Sequence
from typing import Any, NamedTuple


class ModelOptions(NamedTuple):
    """`lags=None` asks for the longest lag that would be tried."""

    lags: Any = "bic"
    max_lags: int | None = None
    deterministic: Any = "restricted-constant"
    seasons: Any = None
    exog: Any = None
    breaks: Any = None
    outliers: Any = None
    columns: str | Sequence[str] | None = None
    log: bool = False
    start: Any = None
    end: Any = None
