"""Finding the column, or the columns, that put a table's rows in time."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from hetcoint._data.dates import DateOrder, Stamps, is_written_date, parse_written_dates, zoned_stamps
from hetcoint._data.numbers import numbers_or_none
from hetcoint._data.numeric_dates import dates_from_numbers, stata_dates
from hetcoint._data.sample import LIKELY_YEARS, match_name
from hetcoint._data.sheet import SNIFFED_ROWS, Column, Sheet, as_text, base_name, is_date_name, kind_of
from hetcoint._data.timeline import (
    PART_NAMES,
    TIME_COUNTERS,
    Timeline,
    counted,
    counts_rows,
    in_file_order,
    in_frame_order,
    whole_numbers,
)
from hetcoint._errors import InputError
from hetcoint._options import Array

# Months such as 197001 lie above this.
_MOST_ROW_NUMBER = 150_000
# A column with no more distinct dates than this may give the day of a release, beside numbers that are the time.
_FEW_DATES = 12
_PERIOD_CODE = re.compile(r"M(0?[1-9]|1[0-3])|Q0?[1-4]|[HS][12]|I{1,3}|IV", re.IGNORECASE)
_PERIOD_NAMES = ("", "period", "per", "m", "half", "semester", "week", "wk", "date", "time")
_PARTS_A_YEAR = {2: "half", 4: "quarter", 12: "month", 52: "week", 53: "week"}
_HIGHEST = {"quarter": 4, "month": 12, "day": 31}
_ROMAN = {"I": "Q1", "II": "Q2", "III": "Q3", "IV": "Q4"}
_TIME_OF_DAY = re.compile(r"\d{1,2}:\d\d.*")


def _dated(stamps: Stamps, columns: list[Column], sheet: Sheet) -> Timeline:
    """Clock time, unless a change of the clocks has made it repeat or run backwards."""
    labels = stamps.dates
    if stamps.utc is not None and not np.array_equal(
        labels.factorize(sort=True)[0], stamps.utc.factorize(sort=True)[0]
    ):
        sheet.notes.append("The clocks change within the sample, so its times are given in UTC.")
        labels, stamps = stamps.utc, stamps._replace(dates=stamps.utc, zone="UTC")
    if labels.hasnans:
        raise InputError(f"the date of row {sheet.numbers[int(labels.isna().argmax())]} is missing")
    return Timeline(labels, columns, stamps)


def _parse(sheet: Sheet, cells: Any, columns: list[Column], order: DateOrder | None) -> Timeline:
    if isinstance(cells, pd.DatetimeIndex):
        found, periods = _dated(zoned_stamps(cells), columns, sheet), columns[0].original
        if isinstance(getattr(periods, "dtype", None), pd.PeriodDtype) and periods.freqstr[0] in "WY":
            # Weeks and fiscal years are known by their last day.
            return replace(found, stamps=Stamps(pd.PeriodIndex(periods).end_time.normalize()))
        return found
    names = " and ".join(column.title if column.name else "the date column" for column in columns)
    remedy = "convert the dates with pandas.to_datetime" if sheet.strict else None
    stamps = parse_written_dates(cells, order, lambda row: f"row {sheet.numbers[row]} of {names}", remedy)
    return _dated(stamps, columns, sheet)


def _variety(column: Column) -> int:
    """In rows from the top and from all over, as a long table may be sorted by date or by series."""
    return len({*column.cells[:500], *column.cells[:: len(column.cells) // 500 + 1]})


def _check_one_table(sheet: Sheet, column: Column, others: list[Column]) -> None:
    for other in others:
        left, right = sorted(sheet.columns.index(each) for each in (column, other))
        has_own_series = all(
            any(kind_of(each.cells) == "number" for each in side)
            for side in (sheet.columns[left:right], sheet.columns[right:])
        )
        if has_own_series and 2 * _variety(other) > _variety(column) and list(other.cells) != list(column.cells):
            raise InputError(
                f"columns '{column.name}' and '{other.name}' hold different dates; save each table as a file of its "
                "own and give them all, or name the column that dates every series (--date-column)"
            )


def _holds_times(column: Column) -> bool:
    return isinstance(column.cells, list) and all(_TIME_OF_DAY.fullmatch(as_text(cell)) for cell in column.cells)


def _written(sheet: Sheet, column: Column, order: DateOrder | None) -> Timeline:
    times = next(filter(_holds_times, sheet.columns), None)
    if times is None or (column.level and not _repeats(column)):
        return _parse(sheet, column.cells, [column], order)
    written = column.cells if isinstance(column.cells, list) else column.cells.strftime("%Y-%m-%d")
    days = (as_text(cell).removesuffix("T00:00:00") for cell in written)
    return _parse(sheet, [f"{day} {time}" for day, time in zip(days, times.cells, strict=True)], [column, times], order)


def _repeats(column: Column) -> bool:
    return len(set(column.cells)) < len(column.cells)


def _has_fractions(column: Column) -> bool:
    values = numbers_or_none(column.cells) if kind_of(column.cells) == "number" else None
    return values is not None and bool((values % 1 > 0).any())


def _cycle(column: Column, highest: int) -> bool:
    """Whether a column can number the parts of a year: a series called q or month cannot."""
    if kind_of(column.cells) != "number":
        return kind_of(column.cells) == "text"
    values = numbers_or_none(column.cells)
    return values is None or bool(np.mean(np.isin(values, range(1, highest + 1)) | np.isnan(values)) > 0.9)


def _unnamed_part(sheet: Sheet, years: Column) -> dict[str, Column]:
    """Beside years: codes such as M01 or Q1, or a count to 2, 4, 12 or 52 whose name does not rule out time."""
    for column in (each for each in sheet.columns if each is not years):
        if isinstance(column.cells, list) and kind_of(column.cells) == "text":
            if all(_PERIOD_CODE.fullmatch(as_text(cell)) for cell in set(column.cells)):
                return {"code": column}
        elif column.name.lower() in _PERIOD_NAMES and (column.name or column.level):
            values = whole_numbers(column)
            if values is not None and values.min() == 1 and values.max() in _PARTS_A_YEAR and _repeats(years):
                return {_PARTS_A_YEAR[int(values.max())]: column}
    return {}


def _parts(sheet: Sheet) -> dict[str, Column]:
    parts = {
        part: column
        for part, names in PART_NAMES.items()
        for column in sheet.columns
        if column.name.lower() in names and kind_of(column.cells) != "date"
        if (not _has_fractions(column) if part == "year" else _cycle(column, _HIGHEST[part]))
    }
    levels = [column for column in sheet.columns if column.level]
    years = [column for column in levels if len(levels) > 1 and column.name.lower() in _PERIOD_NAMES and _years(column)]
    if "year" not in parts and years:
        parts["year"] = years[0]
    if "year" in parts and not {"month", "quarter"} & set(parts):
        return {"year": parts["year"]} | _unnamed_part(sheet, parts["year"])
    return parts


def _in_parts(sheet: Sheet) -> Timeline | None:
    """Dates spread over a column of years and others of their parts."""
    parts = _parts(sheet)
    if "year" not in parts or len(parts) < 2:
        return None
    texts = {part: pd.Series([as_text(cell) for cell in column.cells]) for part, column in parts.items()}
    years = texts["year"].mask(texts["year"] == "").ffill().fillna("")  # often written only where the year changes
    if "month" in parts:
        cells = years + "-" + texts["month"]
        if "day" in parts and kind_of(parts["day"].cells) == "number":
            cells += "-" + texts["day"]
    else:
        part = next(name for name in ("quarter", "half", "week", "code") if name in parts)
        codes = texts[part].str.upper().replace(_ROMAN)
        # The Bureau of Labor Statistics' thirteenth month is the year's mean.
        cells = years + (codes.replace("M13", "") if part == "code" else part[0] + codes.str.lstrip("Q"))
    return _parse(sheet, cells.tolist(), list(parts.values()), None)


def _years(column: Column) -> bool:
    values = whole_numbers(column)
    return values is not None and LIKELY_YEARS[0] <= values.min() <= values.max() <= LIKELY_YEARS[1]


def _may_be_row_numbers(column: Column, values: Array) -> bool:
    """In an index they step as years and Excel's days do. Text, fractions and larger numbers are none."""
    plain = isinstance(column.cells, np.ndarray) and not (values % 1).any()
    return column.level and plain and 0 <= values.min() <= values.max() < _MOST_ROW_NUMBER and not _years(column)


def _could_be_dates(column: Column, values: Array, repeating: bool) -> bool:
    if len(column.cells) > len(values) and values.min() > 1200 and not (values % 1).any():
        return True  # perhaps shuffled
    return (
        stata_dates(column.name, values, False) is not None or dates_from_numbers(values, False, repeating) is not None
    )


def _numeric_dates(sheet: Sheet, column: Column, named: bool) -> Timeline | None:
    repeating = any(isinstance(each.cells, list) and kind_of(each.cells) == "text" for each in sheet.columns)
    if not named:  # the top rows settle it for nearly every series, and quickly
        head = numbers_or_none(column.cells[:SNIFFED_ROWS])
        if head is None or (not column.level and len(set(head)) > 2 and not _could_be_dates(column, head, repeating)):
            return None
    values = numbers_or_none(column.cells)
    if values is None:
        return None
    dates = stata_dates(column.name, values, named)
    if dates is None and (named or not _may_be_row_numbers(column, values)):
        dates = dates_from_numbers(values, named or (column.level and _years(column)), repeating, column.level)
    if dates is None:
        return None
    found = Timeline(dates, [column], Stamps(dates))
    keeps_labels = sheet.strict and column.level and not isinstance(column.cells, list)
    return replace(found, labels=pd.Index(column.original, name=column.name or None)) if keeps_labels else found


def _first_odd(cells: Any) -> int:
    """Where a column stops being a run of numeric dates, found by halving."""
    good, bad = 0, len(cells)
    while bad - good > 1:
        middle = (good + bad) // 2
        values = numbers_or_none(cells[:middle])
        readable = values is not None and dates_from_numbers(values, True) is not None
        good, bad = (middle, bad) if readable else (good, middle)
    return good


def _holds_dates(column: Column) -> bool:
    """Under years, as the ONS stacks them, the written dates may start far down."""
    return kind_of(column.cells) == "date" or (isinstance(column.cells, list) and is_written_date(column.cells[-1]))


def _find_time(sheet: Sheet, wanted: str | None, order: DateOrder | None) -> Timeline:
    # A regressor that stands alone is not its own time.
    alone = sheet.regressors and sum(not column.level for column in sheet.columns) == 1
    columns = [column for column in sheet.columns if column.level or not alone]
    if wanted is not None:
        names = [column.name for column in columns]
        columns = [columns[names.index(match_name(wanted, names))]]
    written = [column for column in columns if _holds_dates(column) and kind_of(column.cells) != "text"]
    named = [
        column for column in columns if column not in written and (wanted or is_date_name(column.name, sheet.strict))
    ]
    unnamed = [each for each in columns if each not in named + written and (each.level or not counts_rows(each))]
    unnamed = [each for each in unnamed if each.level or not sheet.regressors]
    if written:
        # Where several columns hold dates (a vintage, say), the observations' dates are the ones that vary.
        best = written[0]
        if written[1:] and not (best.level and isinstance(best.cells, pd.DatetimeIndex)):
            most = max(map(_variety, written))
            best = max(
                written, key=lambda each: (is_date_name(each.name, True) and 2 * _variety(each) > most, _variety(each))
            )
        rivals = (each for each in named + unnamed if _variety(best) <= _FEW_DATES < _variety(each))
        if best.level or not any(_numeric_dates(sheet, each, each in named) for each in rivals):
            _check_one_table(sheet, best, [] if sheet.strict else [each for each in written if each is not best])
            return _written(sheet, best, order)
    if wanted is None and (found := _in_parts(sheet)):
        return found
    for column in named:
        if found := _numeric_dates(sheet, column, True):
            return found
    for column in unnamed if sheet.strict or not named else ():
        if found := _numeric_dates(sheet, column, False):
            sheet.notes += (
                [f"Read {column.title} as dates, from {found.labels.min():%Y-%m-%d}."] if not column.level else []
            )
            return found
    for column in named + [
        column for column in columns if column.name.lower() in TIME_COUNTERS and (column.level or not sheet.regressors)
    ]:
        if found := counted(sheet, column):
            return found
    if sheet.strict:
        return in_frame_order(sheet)
    if named:
        row = _first_odd(named[0].cells)
        raise InputError(
            f"the dates in column '{named[0].name}' cannot be read (row {sheet.numbers[row]} holds "
            f"'{as_text(named[0].cells[row])}'); write them as 1970-01 or 1970-01-30, or rename the column "
            "if it is a series"
        )
    return in_file_order(sheet)


def find_time(sheet: Sheet, wanted: str | None, order: DateOrder | None) -> Timeline:
    found = _find_time(sheet, wanted, order)
    if wanted is None and len(found.columns) == 1 and (column := found.columns[0]).name and not column.level:
        twins = [
            each for each in sheet.columns if each is not column and base_name(each.name) == base_name(column.name)
        ]
        _check_one_table(sheet, column, twins)
    return found
