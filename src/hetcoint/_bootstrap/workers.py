"""The threads of one call, which its bootstraps share."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from hetcoint._blas import serial_blas

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def available_threads() -> int:
    """The cores this process may use, within any limit set for numerical libraries (as Snakemake sets)."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    limits = (os.environ.get(name, "") for name in ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS"))
    return min([cores, *(int(limit) for limit in limits if limit.isdigit() and int(limit))])


class Workers(NamedTuple):
    """Without a `pool`, work is done when its outcome is asked for. A job must not wait for another."""

    pool: ThreadPoolExecutor | None = None
    threads: int = 1

    def map(self, function: Callable[[Item], Outcome], items: Iterable[Item]) -> Iterator[Outcome]:
        return self.pool.map(function, items) if self.pool else map(function, items)

    def in_rounds(self, function: Callable[[Item], Outcome], items: Sequence[Item]) -> Iterator[Outcome]:
        """As `map`, but an item for each thread at a time, for a caller who may not need them all."""
        for first in range(0, len(items), self.threads):
            yield from self.map(function, items[first : first + self.threads])


@contextmanager
def hired(threads: int) -> Iterator[Workers]:
    """Jobs that have not begun by the end are dropped, so an error or Ctrl-C does not wait for them."""
    pool = ThreadPoolExecutor(threads) if threads > 1 else None
    with serial_blas:
        try:
            yield Workers(pool, threads)
        finally:
            if pool:
                pool.shutdown(cancel_futures=True)
