"""A second Python process, for work that a command can also do without it."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from subprocess import DEVNULL, PIPE, Popen


@contextmanager
def helper_process(module: str, *arguments: str) -> Iterator[Popen[bytes] | None]:
    """Runs the module until the block ends. Yields None if it cannot be started."""
    command = [sys.executable or "", "-P", "-m", module, *arguments]  # -P keeps the user's folder off the import path
    try:
        process = Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, env=os.environ | {"OMP_NUM_THREADS": "1"})
    except OSError:
        yield None
        return
    try:
        yield process
    finally:
        with suppress(OSError), process:  # closing its input fails if a part is unsent
            process.kill()
