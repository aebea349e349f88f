"""One data set, written in random combinations of layout, order, date spelling, separator and container."""

import gzip
import io
import zipfile

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xlwt
from samples import cointegrated

import hetcoint
from hetcoint.files import read_series

CLEAN = (cointegrated(nobs=48, series=2) * 20 + 1500).round(2).set_axis(["north", "south"], axis=1)
EPOCH = pd.Timestamp("1970")
CALENDARS = {
    "YS": [
        lambda dates: dates.year,
        lambda dates: dates.strftime("%Y"),
    ],
    "QS": [
        lambda dates: dates.to_period("Q").strftime("%YQ%q"),
        lambda dates: dates.to_period("Q").strftime("%Y-Q%q"),
        lambda dates: dates.year + (dates.quarter - 1) / 4,
    ],
    "ME": [
        lambda dates: dates.strftime("%Y-%m"),
        lambda dates: dates.strftime("%YM%m"),
        lambda dates: dates.strftime("%b %Y"),
        lambda dates: dates.year * 100 + dates.month,
    ],
    "B": [lambda dates: dates.strftime("%m/%d/%Y")],
}
ANY_CALENDAR = [
    lambda dates: dates,
    lambda dates: pd.Index(dates.date),
    lambda dates: dates.tz_localize("America/New_York"),
    lambda dates: dates.strftime("%d.%m.%Y"),
    lambda dates: dates.strftime("%Y%m%d").astype(int),
    lambda dates: (dates - EPOCH) // pd.Timedelta("1s"),
    lambda dates: (dates - EPOCH) // pd.Timedelta("1ms"),
]


def pick(generator, choices):
    return choices[generator.integers(len(choices))]


def table(generator):
    frequency, time = pick(generator, list(CALENDARS)), pick(generator, ["date", "Time", "TIME_PERIOD", "when"])
    spell = pick(generator, CALENDARS[frequency] + ANY_CALENDAR)
    wide = CLEAN.set_axis(spell(pd.date_range("1975-01-01", periods=len(CLEAN), freq=frequency))).rename_axis(time)
    order = pick(generator, ["oldest first", "newest first", "shuffled"])
    if order == "shuffled":
        wide = wide.iloc[generator.permutation(len(wide))]
    wide = wide[::-1] if order == "newest first" else wide
    layout = pick(generator, ["wide", "time last", "long", "long by date", "sdmx", "transposed"])
    if layout == "transposed":
        return wide.T.rename_axis(index="Country Name", columns=None).reset_index().rename(columns=str)
    if layout in ("wide", "time last"):
        return wide.reset_index()[[time, *CLEAN][:: 1 if layout == "wide" else -1]]
    long = wide.reset_index().melt(time, var_name="series")
    if layout == "sdmx":
        flags = generator.choice(["A", "E", "P"], len(long))
        long = long.rename(columns={"series": "geo", "value": "OBS_VALUE"}).assign(UNIT_MULT=6, OBS_STATUS=flags)
        return long.assign(DATAFLOW="X:Y(1.0)", LAST_UPDATE="2024-02-03")
    return long.iloc[np.arange(len(long)).reshape(2, -1).T.ravel()] if layout == "long by date" else long


def old_workbook(frame, buffer):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for row, cells in enumerate([frame.columns, *frame.itertuples(index=False)]):
        for column, cell in enumerate(cells):
            style = xlwt.easyxf(num_format_str="YYYY-MM-DD") if hasattr(cell, "year") else xlwt.Style.default_style
            sheet.write(row, column, cell, style)
    book.save(buffer)


def stored(frame, generator, folder):
    kind = pick(generator, ["pandas", "indexed", "polars", "csv", "csv", "csv", "xlsx", "xls", "dta", "parquet"])
    if kind in ("pandas", "indexed", "polars"):
        labels = [name for name in frame if name in ("date", "Time", "TIME_PERIOD", "when", "series", "Country Name")]
        return frame if kind == "pandas" else frame.set_index(labels) if kind == "indexed" else pl.from_pandas(frame)
    buffer = io.BytesIO()
    if kind == "csv":
        separator, decimal = pick(generator, [(",", "."), (";", ","), ("\t", "."), ("|", ".")])
        frame.to_csv(buffer, sep=separator, decimal=decimal, index=False)
    elif kind == "parquet":
        frame.to_parquet(buffer)
    else:  # these hold no time zones, and Stata no date objects
        frame = frame.apply(lambda column: column.dt.tz_localize(None) if hasattr(column.dtype, "tz") else column)
        if kind == "dta":
            frame = frame.apply(lambda column: column.astype(str) if column.dtype == object else column)
            frame.rename(columns=lambda name: f"y{name}" if name.isdigit() else name).to_stata(
                buffer, write_index=False
            )
        else:
            frame.to_excel(buffer, index=False) if kind == "xlsx" else old_workbook(frame, buffer)
    path, wrapper = folder / f"data.{kind}", pick(generator, ["", "", "gz", "zip"])
    if wrapper == "zip":
        with zipfile.ZipFile(path := folder / "data.zip", "w") as archive:
            archive.writestr(f"data.{kind}", buffer.getvalue())
    else:
        path.write_bytes(gzip.compress(buffer.getvalue()) if wrapper else buffer.getvalue())
    return read_series(path)


def statistics(data):
    result = hetcoint.rank_test(data, lags=2, deterministic="restricted-constant", draws=1, seed=1)
    return [test.statistic for test in result.tests]


def outcome(seed, folder):
    """None if the data were read, and otherwise the message."""
    generator = np.random.default_rng(seed)
    try:
        found = statistics(stored(table(generator), generator, folder))
    except hetcoint.InputError as error:
        return str(error)
    assert found == pytest.approx(statistics(CLEAN)), f"seed {seed}"
    return None


@pytest.mark.filterwarnings("ignore::pandas.errors.InvalidColumnName", "ignore::pandas.errors.PossiblePrecisionLoss")
def test_every_combination_gives_the_clean_statistics_or_an_error(tmp_path):
    refusals = [message for seed in range(300) if (message := outcome(seed, tmp_path))]
    assert len(refusals) <= 15
    assert [message for message in refusals if "date" not in message] == []
