"""The threads of one call, which its bootstraps share."""

import os
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, as_completed
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from contextvars import Context, ContextVar, copy_context
from functools import partial
from typing import Any, Generic, TypeVar

from hetcoint._blas import serial_blas

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def available_threads() -> int:
    """The cores this process may use, within any limit set for numerical libraries (as Snakemake sets)."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    limits = (os.environ.get(name, "") for name in ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS"))
    return min([cores, *(int(limit) for limit in limits if limit.isdigit() and int(limit))])


class _Task(Generic[Outcome]):
    """Done by whichever thread comes first, and in an empty context, so that it does not matter which."""

    def __init__(self, work: Callable[[], Outcome]) -> None:
        self._work, self.outcome = [work], Future[Outcome]()

    def attempt(self) -> None:
        try:
            work = self._work.pop()  # atomic; and a task that lingers in the backlog then holds no samples
        except IndexError:
            return
        try:
            self.outcome.set_result(Context().run(work))
        except BaseException as error:
            self.outcome.set_exception(error)
            if not isinstance(error, Exception):  # Ctrl-C
                raise


class Workers:
    """The thread that asks for an outcome is one of the `threads`, and the others are in the `pool`. Until it asks, it
    is free for work that holds the interpreter lock. Without a pool, work is done when its outcome is asked for."""

    def __init__(self, pool: ThreadPoolExecutor | None = None, threads: int = 1) -> None:
        self.pool, self.threads, self.ended = pool, threads, False
        self._backlog = deque[_Task[Any]]()

    def _outcomes(self, tasks: Sequence[_Task[Outcome]]) -> Iterator[Outcome]:
        """Rather than wait, this thread takes on the next of these tasks that no other has begun, and then any."""
        own = iter(tasks)
        for task in tasks:
            with suppress(IndexError):  # the backlog is empty
                while not (self.ended or task.outcome.done()):
                    (next(own, None) or self._backlog.popleft()).attempt()
            if self.ended:
                raise CancelledError
            yield task.outcome.result()

    def map(self, function: Callable[[Item], Outcome], items: Iterable[Item]) -> Iterator[Outcome]:
        if not self.pool:
            return map(function, items)
        tasks = [_Task(partial(function, item)) for item in items]
        for task in tasks:
            self._backlog.append(task)
            self.pool.submit(self._take_next)
        return self._outcomes(tasks)

    def _take_next(self) -> None:
        with suppress(IndexError):
            self._backlog.popleft().attempt()

    def in_rounds(self, function: Callable[[Item], Outcome], items: Sequence[Item]) -> Iterator[Outcome]:
        """As `map`, but an item for each thread at a time, for a caller who may not need them all."""
        for first in range(0, len(items), self.threads):
            yield from self.map(function, items[first : first + self.threads])


_shared: ContextVar[Workers | None] = ContextVar("shared_workers", default=None)


@contextmanager
def _pooled(size: int, threads: int) -> Iterator[Workers]:
    """Work that has not begun by the end is dropped, so an error or Ctrl-C does not wait for it."""
    workers = Workers(ThreadPoolExecutor(size) if size else None, threads)
    with serial_blas:
        try:
            yield workers
        finally:
            workers.ended = True
            if workers.pool:
                workers.pool.shutdown(cancel_futures=True)


def hired(threads: int) -> AbstractContextManager[Workers]:
    return nullcontext(shared) if threads > 1 and (shared := _shared.get()) else _pooled(threads - 1, threads)


def side_by_side(jobs: Sequence[Callable[[], Outcome]], threads: int) -> list[Outcome]:
    """Run whole jobs at once, so that one draws while another holds the interpreter lock. Their bootstraps use the
    same threads: one that finds no job left helps with the draws of the others."""
    if threads == 1:
        return [job() for job in jobs]
    # pandas swaps the warning filters for a moment, and two threads that do so at once can leave the wrong ones.
    with warnings.catch_warnings(), _pooled(threads, threads) as workers:
        assert workers.pool
        token = _shared.set(workers)
        try:
            futures = [workers.pool.submit(copy_context().run, job) for job in jobs]
            for future in as_completed(futures):
                future.result()  # the first error ends the other jobs
            return [future.result() for future in futures]
        finally:
            _shared.reset(token)
