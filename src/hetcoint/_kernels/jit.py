"""Compilation settings, and the decorators that apply them."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba

from hetcoint._kernels.folder import cache_folder
from hetcoint._kernels.loading import KernelCache, announced

Function = TypeVar("Function", bound=Callable[..., Any])

_CACHE_FOLDER = str(cache_folder(numba.config.CACHE_DIR))
_SETTINGS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
# Our pipeline builds on Numba's internals and checks no bounds. Numba's own takes twice as long to compile.
NEWEST_TESTED = (0, 68)
if numba.version_info.short <= NEWEST_TESTED and not numba.config.BOUNDSCHECK:
    from hetcoint._kernels.compiler import KernelCompiler

    _SETTINGS["pipeline_class"] = KernelCompiler


class _Interruptible:
    """Ctrl-C during a kernel is raised while Numba hands back its arrays, and Python then buries it in SystemErrors."""

    def __init__(self, dispatcher: Any) -> None:
        self._dispatcher = dispatcher

    def __getattr__(self, name: str) -> Any:
        return getattr(self._dispatcher, name)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        try:
            return self._dispatcher(*arguments, **keywords)
        except SystemError as error:
            first: BaseException = error
            while isinstance(first, SystemError) and first.__cause__:
                first = first.__cause__
            raise first from None


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the machine code on disk."""
    dispatcher = numba.njit(**_SETTINGS)(function)
    dispatcher._compiler.compile = announced(dispatcher._compiler.compile)
    usual_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, _CACHE_FOLDER
    with suppress(RuntimeError):  # no folder is writable: compile in each process
        dispatcher._cache = KernelCache(function)
    numba.config.CACHE_DIR = usual_folder
    return cast(Function, _Interruptible(dispatcher))


def helper(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_SETTINGS)(function))


def inlined(function: Function) -> Function:
    """As `helper`, for a function called once an observation, where the call would cost more than the work."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, forceinline=True, **_SETTINGS)(function))
