"""The one error and the one warning that the library raises on purpose."""

import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

_ISSUING = ContextVar("issuing", default=True)


class InputError(ValueError):
    """The data or the options cannot be used. The message names the cause and the remedy."""


class HetcointWarning(UserWarning):
    """A result was computed, but something about it needs the reader's attention."""


@contextmanager
def warnings_kept() -> Iterator[None]:
    """Within this, results keep their warnings and nothing is issued. Unlike a filter, it spares other threads."""
    token = _ISSUING.set(False)
    try:
        yield
    finally:
        _ISSUING.reset(token)


def _depth_of_user() -> int:
    """For the caller, the `stacklevel` of the first frame outside the package."""
    package, frame, depth = Path(__file__).parent, sys._getframe(1), 1
    while frame.f_back and Path(frame.f_code.co_filename).is_relative_to(package):
        frame, depth = frame.f_back, depth + 1
    return depth


def issue_warnings(messages: Iterable[str]) -> tuple[str, ...]:
    """Warn at the user's call, and return the messages for the result to keep."""
    kept = tuple(dict.fromkeys(messages))
    for message in kept if _ISSUING.get() else ():
        warnings.warn(message, HetcointWarning, stacklevel=_depth_of_user())
    return kept


@contextmanager
def naming(subject: object) -> Iterator[None]:
    """Put a file's or an argument's name, if there is one, before any complaint about its content."""
    try:
        yield
    except InputError as error:
        raise error if subject is None else InputError(f"{subject}: {error}") from None
