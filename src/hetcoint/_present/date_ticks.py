"""Ticks for an axis of dates. Importing this loads Matplotlib."""

from typing import Any

from matplotlib.dates import AutoDateLocator


class DateTicks(AutoDateLocator):
    """Matplotlib asks for an axis's ticks dozens of times, and dates are slow to work out."""

    _view: Any = None

    def __call__(self) -> Any:
        assert self.axis is not None
        if (view := tuple(self.axis.get_view_interval())) != self._view:
            self._ticks, self._view = super().__call__(), view
        return self._ticks
