"""BLAS is held to one thread while any call runs, and restored afterwards.

Our matrices are too small for it to share out. Once woken, by a fit or a check, its idle threads would spin for a tenth
of a second on the cores that the draws need.
"""

import sys
from collections.abc import Callable
from functools import cache, wraps
from threading import Lock
from typing import ParamSpec, TypeVar

from threadpoolctl import ThreadpoolController

Arguments = ParamSpec("Arguments")
Outcome = TypeVar("Outcome")


@cache
def _libraries(with_scipy: bool) -> ThreadpoolController:
    """The search is slow, so it is repeated only once SciPy has brought its own BLAS."""
    return ThreadpoolController()


class _SerialBlas:
    def __init__(self) -> None:
        self._lock, self._calls = Lock(), 0

    def __enter__(self) -> None:
        with self._lock:
            if not self._calls:
                self._limit = _libraries("scipy.linalg" in sys.modules).limit(limits=1, user_api="blas")
            self._calls += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._calls -= 1
            if not self._calls:
                self._limit.restore_original_limits()

    def __call__(self, function: Callable[Arguments, Outcome]) -> Callable[Arguments, Outcome]:
        @wraps(function)
        def held(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Outcome:
            with self:
                return function(*arguments, **keywords)

        return held


serial_blas = _SerialBlas()
