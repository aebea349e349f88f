"""What holds for any public call: BLAS's threads, the place that a warning names, and the order of the draws."""

import _thread
import inspect
import signal
import threading
from contextlib import suppress

import numpy as np
import pytest
import scipy.linalg  # noqa: F401  # it has a BLAS of its own
from threadpoolctl import threadpool_info, threadpool_limits

import hetcoint
from hetcoint._bootstrap.workers import hired
from hetcoint._kernels.reduced_rank import concentrate_weighted

TAKING_DATA = [
    name
    for name in hetcoint.__all__
    if inspect.isfunction(function := getattr(hetcoint, name)) and "data" in inspect.signature(function).parameters
]


def blas_threads():
    return {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"}


def test_blas_has_one_thread_during_the_draws_and_its_own_number_afterwards():
    with threadpool_limits(2):
        usual = blas_threads()
        with suppress(ZeroDivisionError), hired(2):
            with hired(1):
                pass
            during = blas_threads()
            raise ZeroDivisionError
        assert (during, blas_threads()) == ({1} if usual else set(), usual)


@pytest.mark.parametrize("name", TAKING_DATA)
def test_blas_has_one_thread_from_the_start_of_a_call(name):
    class Watched:
        def __array__(self, *_, **__):
            seen.append(blas_threads())
            raise ZeroDivisionError

    seen, function = [], getattr(hetcoint, name)
    parameters = inspect.signature(function).parameters
    required = {each: "x" for each in parameters if parameters[each].default is inspect.Parameter.empty}
    with threadpool_limits(2):
        usual = blas_threads()
        with pytest.raises(ZeroDivisionError):
            function(**required | {"data": Watched()})
        assert (seen, blas_threads()) == ([{1} if usual else set()], usual)


def test_a_warning_names_the_line_that_made_the_call(frame):
    fit = hetcoint.fit_vecm(frame)
    for call in (lambda: hetcoint.rank_test(frame, draws=5, seed=1), lambda: fit.stability(draws=5, seed=1)):
        with pytest.warns(hetcoint.HetcointWarning, match="With 5 draws") as caught:
            call()
        assert {each.filename for each in caught} == {__file__}


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("autocorrelation_test", {}),
        ("variance_test", {}),
        ("arch_test", {}),
        ("causality_test", {"cause": "a"}),
        ("null_test", {"bootstrap": "wild"}),
    ],
)
def test_more_draws_and_threads_leave_the_earlier_draws_as_they_were(frame, name, options):
    few, many = (
        getattr(hetcoint, name)(frame, draws=draws, threads=threads, seed=1, **options).null_draws
        for draws, threads in ((150, 1), (450, 3))
    )
    assert len(set(many)) == 450
    np.testing.assert_array_equal(few, many[:150])


def test_ctrl_c_during_a_kernel_arrives_as_itself():
    factors = np.broadcast_to(np.eye(60)[:, :, None], (40, 60, 60, 8)).copy()
    concentrate_weighted(factors, right := factors[:, 0].copy(), 0)

    def interrupted():
        threading.Timer(0.02, _thread.interrupt_main).start()
        for _ in range(100_000):
            concentrate_weighted(factors, right, 0)

    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    try:
        for _ in range(5):
            with pytest.raises(KeyboardInterrupt):
                interrupted()
    finally:
        signal.signal(signal.SIGINT, earlier)
