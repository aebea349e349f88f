"""The threads of one call, which its bootstraps share."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, as_completed
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from threading import Event
from typing import NamedTuple, TypeVar

from hetcoint._blas import serial_blas

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def available_threads() -> int:
    """The cores this process may use, within any limit set for numerical libraries (as Snakemake sets)."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    limits = (os.environ.get(name, "") for name in ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS"))
    return min([cores, *(int(limit) for limit in limits if limit.isdigit() and int(limit))])


def _helped(
    function: Callable[[Item], Outcome], items: Sequence[Item], futures: Sequence[Future[Outcome]], ended: Event
) -> Iterator[Outcome]:
    """The outcomes in order. Rather than wait for one, this thread takes on an item that no other has begun."""
    own, unbegun = dict[int, Outcome](), (each for each, future in enumerate(futures) if future.cancel())
    for position, future in enumerate(futures):
        while position not in own and (future.cancelled() or not future.done()):
            if ended.is_set():
                raise CancelledError
            if (taken := next(unbegun, None)) is None:
                break
            own[taken] = function(items[taken])
        yield own.pop(position) if position in own else future.result()


class Workers(NamedTuple):
    """Without a `pool`, work is done when its outcome is asked for. A job must not wait for another, except in
    `side_by_side`, whose workers know when it has `ended`."""

    pool: ThreadPoolExecutor | None = None
    threads: int = 1
    ended: Event | None = None

    def map(self, function: Callable[[Item], Outcome], items: Iterable[Item]) -> Iterator[Outcome]:
        if self.pool and self.ended:
            items = list(items)
            return _helped(function, items, [self.pool.submit(function, item) for item in items], self.ended)
        return self.pool.map(function, items) if self.pool else map(function, items)

    def in_rounds(self, function: Callable[[Item], Outcome], items: Sequence[Item]) -> Iterator[Outcome]:
        """As `map`, but an item for each thread at a time, for a caller who may not need them all."""
        for first in range(0, len(items), self.threads):
            yield from self.map(function, items[first : first + self.threads])


_shared: ContextVar[Workers | None] = ContextVar("shared_workers", default=None)


@contextmanager
def hired(threads: int) -> Iterator[Workers]:
    """Jobs that have not begun by the end are dropped, so an error or Ctrl-C does not wait for them."""
    if threads > 1 and (shared := _shared.get()):
        yield shared
        return
    pool = ThreadPoolExecutor(threads) if threads > 1 else None
    with serial_blas:
        try:
            yield Workers(pool, threads)
        finally:
            if pool:
                pool.shutdown(cancel_futures=True)


def side_by_side(jobs: Sequence[Callable[[], Outcome]], threads: int) -> list[Outcome]:
    """Run whole jobs at once, so that one draws while another holds the interpreter lock. Their bootstraps use the
    same threads: one that finds no job left helps with the draws of the others."""
    if threads == 1:
        return [job() for job in jobs]
    # pandas swaps the warning filters for a moment, and two threads that do so at once can leave the wrong ones.
    with warnings.catch_warnings(), hired(threads) as workers:
        assert workers.pool
        token = _shared.set(workers._replace(ended=(ended := Event())))
        try:
            futures = [workers.pool.submit(copy_context().run, job) for job in jobs]
            for future in as_completed(futures):
                future.result()  # the first error ends the other jobs
            return [future.result() for future in futures]
        finally:
            ended.set()
            _shared.reset(token)
