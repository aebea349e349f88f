"""The keywords that several functions share, explained once and added to each function's docstring."""

import inspect
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])

SHARED = {
    "data": "A pandas, polars or pyarrow frame, wide or long; a list of Series; or an array with one column a series. "
    "Rows without time are taken as oldest first.",
    "columns": "The series to use, in this order. By default, all of them.",
    "log": "Whether to take natural logarithms of every series.",
    "start": 'The first date, such as "1970-01"; a row number if there are no dates.',
    "end": 'The last date. "1990" includes all of 1990.',
    "lags": 'The order of the VAR in levels; a criterion, "bic", "hq" or "aic"; or "auto", which adds lags to BIC\'s '
    "choice while autocorrelation would distort the rank test.",
    "max_lags": "The longest order tried: by default 8, or fewer in a short sample.",
    "deterministic": 'Johansen\'s case: "none", "restricted-constant", "constant", "restricted-trend" or "trend"; or '
    '"auto", which allows for drift unless the series show none.',
    "seasons": "The number of seasons that get centred dummies, such as 4 or 12.",
    "exog": "Further regressors: names of columns, or values, which are matched by date if they have dates.",
    "breaks": "Dates, each the first period of a regime with its own constant and trend. Without dates, row numbers.",
    "outliers": 'Dates whose values are left out, by impulse dummies there and in the `lags` periods after; or "auto" '
    "to find the shocks that are soon undone.",
    "rank": "The number of cointegrating relations, from 1 to one less than the number of series.",
    "normalize": "The series, one for each relation, whose rows of beta form an identity matrix.",
    "bandwidth": 'Of the volatility estimate: a share of the sample, "cv" for cross-validation, or "scaled-cv" '
    "for the same on standardised residuals, which suits series in different units.",
    "kernel": "The shape of the volatility estimate's window.",
    "window": "For the exponential kernels, the length in observations, or the lengths to choose among.",
    "smoothing": 'Whether the variance "matrix" has one bandwidth, each of its "elements" has its own, or each '
    'variance has its own and the "correlations" share another.',
    "bandwidth_range": "The smallest and the largest bandwidth that cross-validation may choose.",
    "decay": "For the exponential kernels, the c of their weights exp(-c |lag| / window). By default 5.",
    "volatility": "A known path of variance matrices, shaped (rows, p, p), to use in place of the estimate.",
    "bootstrap_volatility": 'Whether each draw of an adaptive test estimates its own volatility ("refit"), or keeps '
    'the data\'s ("fixed"), as Boswijk and Zu do.',
    "multiplier": 'The wild bootstrap\'s scalars: "gaussian", "rademacher" or "mammen". None means Rademacher for an '
    "adaptive test that refits, and otherwise Gaussian.",
    "residuals": 'Which residuals are resampled: the null model\'s ("restricted"), the same corrected for leverage '
    '("adjusted"), or the full VAR\'s by least squares ("unrestricted") or by adaptive ML ("adaptive"). None means '
    'unrestricted for an adaptive test, and otherwise adjusted with lags="auto" and restricted, as in the papers, '
    "without.",
    "transition": 'Whether the speed of adjustment depends on the size of a deviation ("symmetric") or also on its '
    'sign ("asymmetric").',
    "regimes": "The number of transition functions.",
    "region": 'Where the transition parameters are sought: "scaled", "paper", "paper-grid", or bounds '
    "((low, high), (left, right)) on A and omega.",
    "draws": "The number of simulated samples.",
    "seed": "Makes the draws repeatable. By default a fresh one, which the result reports.",
    "coverage": "The probability that an interval covers the true value.",
    "steps": "The number of periods ahead.",
    "level": "The significance level.",
    "threads": "By default all cores. Results do not depend on it.",
}
_SAMPLE = """\
>>> import hetcoint, numpy as np
>>> noise = np.random.default_rng(0).standard_normal((200, 2))
>>> data = {"x": noise[:, 0].cumsum(), "y": noise[:, 0].cumsum() + noise[:, 1]}"""


def documented(example: str, output: str, **own: str) -> Callable[[Function], Function]:
    """Append each keyword's explanation, `own` or shared, and an example with what it prints."""

    def append(function: Function) -> Function:
        texts, indent = SHARED | own, " " * 4
        entries = (
            f"{name}\n{textwrap.fill(texts[name], 100, initial_indent=indent, subsequent_indent=indent)}"
            for name in inspect.signature(function).parameters
            if name != "self"
        )
        parts = ["", "Parameters\n----------", *entries, "", "Examples\n--------", _SAMPLE, f">>> {example}", output]
        function.__doc__ = "\n".join([inspect.cleandoc(function.__doc__ or ""), *parts])
        return function

    return append
