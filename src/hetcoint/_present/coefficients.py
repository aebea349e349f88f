"""Matrices of estimates, as tables and as equations."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from hetcoint._present.table import Table, number


def coefficient(value: float, error: float | None, digits: int = 3) -> str:
    """An estimate with its standard error; a fixed entry has none."""
    if error == 0:
        return f"{value + 0.0:.4g}"
    if error is not None and 2 * 10.0**-digits <= error < 1e7:
        return f"{value:z.{digits}f} ({error:.{digits}f})"
    return f"{number(value, digits)} ({number(error, digits)})"


def coefficient_table(title: str, values: pd.DataFrame, errors: pd.DataFrame, notes: Sequence[str] = ()) -> Table:
    pairs = zip(values.index, values.to_numpy(), errors.to_numpy(), strict=True)
    rows = [[name, *map(coefficient, row, row_errors)] for name, row, row_errors in pairs]
    return Table(title, ["", *values.columns], rows, notes)


def interval_table(intervals: pd.DataFrame) -> Table:
    """The free entries of a frame from `conf_int`."""
    about, free = intervals.attrs, intervals[intervals["lower"] < intervals["upper"]]
    rows = [[str(name), *map(number, row)] for name, row in free.iterrows()]
    notes = [f"Studentised wild bootstrap, {about['draws']} draws, seed {about['seed']}."]
    notes += [f"Warning: {warning}" for warning in about["warnings"]]
    return Table(f"{100 * about['coverage']:g}% confidence intervals", ["", "Estimate", "Lower", "Upper"], rows, notes)


def equation(name: str, coefficients: pd.Series) -> str:
    """Such as 'ec1 = y12 - 1.024 y3 - 0.27'; a term with coefficient one comes first."""
    terms = sorted(((term, value) for term, value in coefficients.items() if value), key=lambda t: t[1] != 1)
    text = ""
    for term, value in terms:
        size = f"{abs(value):.4g}"
        label = f"[{term}]" if term.replace(".", "").isdecimal() else term  # not to be read as a number
        body = size if term == "const" else label if size == "1" else f"{size} {label}"
        text += f" {'-' if value < 0 else '+'} {body}"
    return f"{name} = {text.removeprefix(' + ').strip()}"


def long_frame(result: Any, matrices: Sequence[str], suffixes: Sequence[str]) -> pd.DataFrame:
    """The result's named matrices and their companions `name_suffix`, with one row for each entry."""
    columns = {"estimate": "", **{suffix: f"_{suffix}" for suffix in suffixes}}
    stacked = {
        column: pd.concat({name: getattr(result, name + suffix).stack() for name in matrices})
        for column, suffix in columns.items()
    }
    return pd.DataFrame(stacked).rename_axis(["matrix", "row", "column"])
