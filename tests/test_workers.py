"""Jobs that run side by side, and share their threads with their bootstraps."""

import threading
import time
from concurrent.futures import CancelledError

import pytest

from hetcoint._bootstrap.workers import hired, side_by_side


def mapped(function, count):
    with hired(2) as workers:
        return list(workers.map(function, range(count)))


@pytest.mark.parametrize("threads", [2, 3, 7])
def test_outcomes_keep_their_order_and_each_item_is_done_once_on_the_threads_allowed(threads):
    done = []

    def square(item):
        time.sleep(0.0001 * (item % 4))
        done.append(threading.get_ident())
        return item**2

    counts = [40, 0, 3, 90, 1]
    found = side_by_side([lambda count=count: mapped(square, count) for count in counts], threads)
    assert found == [[item**2 for item in range(count)] for count in counts]
    assert len(done) == sum(counts)
    assert len(set(done)) <= threads


def test_a_thread_without_a_job_helps_the_other():
    both = threading.Barrier(2, timeout=30)
    assert sorted(side_by_side([lambda: mapped(lambda _: both.wait(), 2), list], 2)[0]) == [0, 1]


def test_an_error_ends_the_other_jobs():
    begun, ended = threading.Event(), []

    def long_job():
        try:
            mapped(lambda _: (begun.set(), time.sleep(0.01)), 3000)
        except CancelledError:
            ended.append(True)

    def failing_job():
        begun.wait()
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        side_by_side([long_job, failing_job], 2)
    assert ended
