"""A report's figures, drawn while the analysis goes on."""

import sys
import warnings
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

from hetcoint._analysis.page import Drawing, Painter, painted
from hetcoint._analysis.steps import on_figure
from hetcoint._present.page import Picture

# Matplotlib holds the interpreter lock, for which a thread that leaves a kernel would wait 5 ms each time.
SWITCH_SECONDS = 1e-4


def _load_matplotlib() -> None:
    import matplotlib.pyplot as plt

    plt.switch_backend("agg")


@contextmanager
def painter(threads: int) -> Iterator[Painter]:
    """Yields the function that gives the page its pictures. Matplotlib is used by one thread only."""
    if threads == 1:
        _load_matplotlib()
        yield painted
        return
    pool, pictures = ThreadPoolExecutor(1), dict[str, Future[Picture]]()

    def begin(caption: str, draw: Drawing) -> None:
        pictures[caption] = pool.submit(painted, caption, draw)

    def finished(caption: str, draw: Drawing) -> Picture:
        loading.result()
        return pictures[caption].result()

    with ExitStack() as stack:
        stack.enter_context(warnings.catch_warnings())
        warnings.filterwarnings("ignore", "Glyph .* missing from")  # `Picture.of` cannot hide them from another thread
        stack.callback(sys.setswitchinterval, sys.getswitchinterval())
        stack.callback(on_figure.reset, on_figure.set(begin))
        stack.callback(pool.shutdown, cancel_futures=True)
        sys.setswitchinterval(SWITCH_SECONDS)
        loading = pool.submit(_load_matplotlib)
        yield finished
