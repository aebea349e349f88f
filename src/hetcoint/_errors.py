"""The one error and the one warning that the library raises on purpose."""

import warnings
from collections.abc import Iterable


class InputError(ValueError):
    """The data or the options cannot be used. The message names the cause and the remedy."""


class HetcointWarning(UserWarning):
    """A result was computed, but something about it needs the reader's attention."""


def issue_warnings(messages: Iterable[str]) -> tuple[str, ...]:
    """Warn at the user's call, and return the messages for the result to keep."""
    kept = tuple(dict.fromkeys(messages))
    for message in kept:
        warnings.warn(message, HetcointWarning, stacklevel=3)
    return kept
