"""On a command's first run, a second process compiles the kernels that it will need later.

Numba compiles on one thread. Whatever becomes of that process, a kernel that is not in the cache is compiled as usual.
Importing this does not load Numba, so the process starts while the command is still importing.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property
from subprocess import DEVNULL, PIPE, Popen

from hetcoint._kernels.folder import cache_folder


class _Promises:
    """The process writes a line that names its kernels, and then each name once that kernel is in the cache."""

    def __init__(self, lines: Iterator[str]) -> None:
        self._lines = lines

    @cached_property
    def _pending(self) -> set[str]:
        return set(next(self._lines, "").split())

    def wait_for(self, name: str) -> None:
        while name in self._pending and (finished := next(self._lines, None)):
            self._pending.discard(finished.strip())


_running: list[_Promises] = []


def wait_for(name: str) -> None:
    """Return once the kernel is compiled, if a process has promised it."""
    for promises in _running:
        promises.wait_for(name)


@contextmanager
def compiling_ahead(everything: bool) -> Iterator[None]:
    """For `everything` that a report needs, or else the one kernel that all bootstraps do."""
    scope, folder = "all" if everything else "first", cache_folder(os.environ.get("NUMBA_CACHE_DIR"))
    with ExitStack() as stack:
        with suppress(OSError):  # it has been done before, or cannot be
            folder.mkdir(parents=True, exist_ok=True)
            (folder / f"ahead-{scope}").touch(exist_ok=False)
            # -P keeps the user's folder off the import path.
            command = [sys.executable or "", "-P", "-m", "hetcoint._kernels.precompile", scope]
            process = Popen(
                command, stdin=DEVNULL, stdout=PIPE, stderr=DEVNULL, env=os.environ | {"OMP_NUM_THREADS": "1"}
            )
            stack.enter_context(process)
            stack.callback(process.kill)
            _running.append(_Promises(map(os.fsdecode, process.stdout or ())))
            stack.callback(_running.pop)
        yield
