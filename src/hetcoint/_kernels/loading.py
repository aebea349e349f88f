"""Shorter waits for Numba, when it loads a kernel and when it compiles one.

Both reach into Numba's and llvmlite's own classes, and for our kernels only.
"""

import gc
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from llvmlite import binding
from numba.core.caching import FunctionCache
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime import rtsys


@cache
def _announce() -> None:
    if sys.stderr:
        print("hetcoint: compiling for this machine; later runs will skip this.", file=sys.stderr)


class KernelCache(FunctionCache):
    def load_overload(self, signature: Any, context: Any) -> Any:
        """Numba would first import all that it can compile, SciPy included. Machine code needs only the allocator."""
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


@contextmanager
def _quick_compiler() -> Iterator[None]:
    """Unrolling our short loops, and collecting garbage meanwhile, take a third of the time and gain nothing."""
    usual: Any = getattr(binding, "create_pipeline_tuning_options", None)

    def without_unrolling(*arguments: Any, **keywords: Any) -> Any:
        options = usual(*arguments, **keywords)
        options.loop_unrolling = False
        return options

    with global_compiler_lock:
        collecting, binding.create_pipeline_tuning_options = gc.isenabled(), without_unrolling
        gc.disable()
        try:
            yield
        finally:
            binding.create_pipeline_tuning_options = usual
            if collecting:
                gc.enable()


def announced(compile_: Callable[..., Any]) -> Callable[..., Any]:
    def compile_quickly(*arguments: Any) -> Any:
        _announce()
        with _quick_compiler():
            return compile_(*arguments)

    return compile_quickly
