"""A report's figures, drawn by a second process while the analysis goes on.

A thread would not do: Matplotlib holds the interpreter lock. The two processes pass pickles down their own pipes.
"""

import gc
import pickle
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, nullcontext, suppress
from subprocess import Popen
from typing import TYPE_CHECKING, Any

from hetcoint._processes import helper_process

if TYPE_CHECKING:
    from hetcoint._present.page import Picture


def _paint(caption: str, draw: Callable[[], Any]) -> "Picture":
    import matplotlib

    from hetcoint._present.page import painted

    matplotlib.use("agg")
    return painted(caption, draw)


class Painter:
    """Without a process, or if it fails, each figure is drawn here when the page asks for it."""

    def __init__(self, process: Popen[bytes] | None, courier: ThreadPoolExecutor) -> None:
        self._process, self._courier, self._begun = process, courier, dict[str, Future["Picture"]]()

    def _exchange(self, request: bytes) -> "Picture":
        assert self._process and self._process.stdin and self._process.stdout
        self._process.stdin.write(request)
        self._process.stdin.flush()
        return pickle.load(self._process.stdout)

    def begin(self, caption: str, draw: Callable[[], Any]) -> None:
        if self._process:
            self._begun[caption] = self._courier.submit(self._exchange, pickle.dumps((caption, draw)))

    def picture(self, caption: str, draw: Callable[[], Any]) -> "Picture":
        if caption in self._begun and not self._begun[caption].exception():
            return self._begun[caption].result()
        return _paint(caption, draw)


@contextmanager
def painter(in_parallel: bool) -> Iterator[Painter]:
    with ThreadPoolExecutor(1) as courier, helper_process(__name__) if in_parallel else nullcontext() as process:
        yield Painter(process, courier)


def _serve() -> None:
    gc.set_threshold(1_000_000)
    replies, sys.stdout = sys.stdout.buffer, sys.stderr
    import matplotlib.pyplot  # noqa: F401  # while there is nothing to draw

    with suppress(EOFError):
        while True:
            pickle.dump(_paint(*pickle.load(sys.stdin.buffer)), replies)
            replies.flush()


if __name__ == "__main__":
    _serve()
