"""Reading series from the files that people have."""

from hetcoint.files._reader import read_series

__all__ = ["read_series"]
