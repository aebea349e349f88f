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


def test_the_caller_is_one_of_the_threads_and_is_free_until_it_asks():
    both, begun = threading.Barrier(2, timeout=30), threading.Event()

    def meet(_):
        begun.set()
        both.wait()
        return threading.get_ident()

    with hired(2) as workers:
        outcomes = workers.map(meet, range(2))
        assert begun.wait(30)
        other, own = outcomes
    assert other != own == threading.get_ident()


def test_a_caller_who_would_wait_takes_on_a_later_bootstraps_work():
    begun, helped = threading.Event(), threading.Event()
    with hired(2) as workers:
        first = workers.map(lambda _: (begun.set(), helped.wait(30))[1], [0])
        assert begun.wait(30)
        workers.map(lambda _: helped.set(), [0])
        assert list(first) == [True]


@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
def test_an_error_or_ctrl_c_in_the_callers_share_drops_the_rest(error):
    caller, done = threading.get_ident(), []

    def work(item):
        if threading.get_ident() == caller:
            raise error
        time.sleep(0.01)
        done.append(item)

    with pytest.raises(error):
        mapped(work, 3000)
    assert len(done) < 2000
