"""Shorter waits for Numba, when it loads a kernel and when it compiles one.

Both reach into Numba's own classes, and for our kernels only.
"""

import gc
import sys
from collections.abc import Callable
from functools import cache
from typing import Any

from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

from hetcoint._kernels.ahead import wait_for


@cache
def _announce() -> None:
    if sys.stderr:
        print("hetcoint: compiling for this machine; later runs will skip this.", file=sys.stderr)


class KernelCache(FunctionCache):
    def load_overload(self, signature: Any, context: Any) -> Any:
        """Numba would first import all that it can compile, SciPy included. Machine code needs only the allocator."""
        rtsys.initialize(context)
        wait_for(self._py_func.__name__)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


def announced(compile_: Callable[..., Any]) -> Callable[..., Any]:
    def compile_quickly(*arguments: Any) -> Any:
        _announce()
        collecting = gc.isenabled()
        gc.disable()  # Numba makes many objects, and little garbage
        try:
            return compile_(*arguments)
        finally:
            if collecting:
                gc.enable()

    return compile_quickly
