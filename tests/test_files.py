"""The reader: an ordinary file gives the clean file's result, and an ambiguous one a message."""

import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from samples import cointegrated

from hetcoint import InputError
from hetcoint.files import read_series

CLEAN = (cointegrated(nobs=40) * [1, 400, 0.1] + [0, 5000, 0]).round(2).set_axis(["Café", "b", "c"], axis=1)
TEXT = CLEAN.to_csv()
LINES = TEXT.splitlines()


@pytest.fixture
def read(tmp_path):
    def from_content(content, **options):
        path = tmp_path / "data.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_series(path, **options)

    return from_content


def assert_clean(frame, expected=CLEAN):
    assert list(frame.columns) == list(expected.columns)
    assert frame.to_numpy().tolist() == expected.to_numpy().tolist()
    assert list(frame.index.to_period("M")) == list(expected.index.to_period("M"))


def grouped(thousands, point):
    return CLEAN.map(lambda value: f"{value:,.2f}".translate(str.maketrans({",": thousands, ".": point})))


VARIANTS = {
    "byte-order mark": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": TEXT.encode("utf-16-be"),
    "windows-1252": TEXT.replace("\n", "\r\n").encode("cp1252"),
    "old mac line ends": TEXT.replace("\n", "\r"),
    "decimal commas": CLEAN.to_csv(sep=";", decimal=","),
    "quoted decimal commas": CLEAN.to_csv(decimal=","),
    "thousands": grouped(",", ".").to_csv(),
    "german thousands": grouped(".", ",").to_csv(sep=";"),
    "french thousands": grouped("\u202f", ",").to_csv(sep="\t"),
    "swiss thousands": grouped("'", ".").to_csv(sep=";"),
    "aligned with spaces": CLEAN.reset_index().to_string(index=False),
    "declared separator": "sep=|\n" + TEXT.replace(",", "|"),
    "titles and notes": "Monthly data, 1970 to 1973\nUpdated:,2024-01-05\n\n" + TEXT + "\nSource: none\n",
    "a row of units": "\n".join([LINES[0], ",%,%,index", *LINES[1:]]),
    "empty rows and columns": "\n\n".join(f",{line.replace(',', ',,')}," for line in LINES),
    "newest first": "\n".join([LINES[0], *LINES[:0:-1]]),
    "row numbers": CLEAN.reset_index().to_csv(),
    "dates last, unnamed": CLEAN.assign(**{"": CLEAN.index}).to_csv(index=False),
    "year and month": CLEAN.assign(Year=CLEAN.index.year, Month=CLEAN.index.month).to_csv(index=False),
    "year once, and month names": CLEAN.assign(
        Jahr=[date.year if date.month == 1 else "" for date in CLEAN.index], Monat=CLEAN.index.strftime("%b")
    ).to_csv(index=False),
    "units under unnamed dates": "\n".join([",Café,b,c", ",USD,per cent,index", *LINES[1:]]),
    "summary rows": TEXT + CLEAN.agg(["mean", "std"]).to_csv(header=False),
    "transposed": CLEAN.T.to_csv(),
    "a text column": CLEAN.assign(country="GB").to_csv(),
    "text on both sides": CLEAN.reset_index().assign(s="IMF", u="index", f="A", n="-x").set_index("s").to_csv(),
    "a sector called total": CLEAN.reset_index().assign(sector="Total").set_index("sector").to_csv(),
    "missing ends": "\n".join([LINES[0], "1969-12-01,.,,3", *LINES[1:], "1973-05-01,1,NA,#N/A"]),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_ordinary_variants_give_the_clean_result(read, name):
    assert_clean(read(VARIANTS[name]))


MONTH_ENDS = CLEAN.index + pd.offsets.MonthEnd(0)
SPELLINGS = ["%Y-%m", "%Y%m%d", "%Y%m", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%b %Y", "%d-%b-%y", "%B %d, %Y", "%Y.%m"]
DATES = {
    **{spelling: MONTH_ENDS.strftime(spelling) for spelling in SPELLINGS},
    "first of the month, day first": CLEAN.index.strftime("%d/%m/%Y"),
    "first of the month, month first": CLEAN.index.strftime("%m/%d/%Y"),
    "month, dot, year": CLEAN.index.strftime("%m.%Y"),
    "german": CLEAN.index.strftime("%b %Y").str.replace("Mar", "Mär").str.replace("Oct", "Okt"),
    "1970M1": [f"{date.year}M{date.month}" for date in CLEAN.index],
    "with a time zone": CLEAN.index.strftime("%Y-%m-%dT00:00:00-05:00"),
    "excel": (MONTH_ENDS - pd.Timestamp("1899-12-30")).days,
    "decimal years": np.round(1970 + np.arange(40) / 12, 4),
}


@pytest.mark.parametrize("header", ["DATE", "when"])
@pytest.mark.parametrize("name", DATES)
def test_dates_in_any_spelling(read, name, header):
    assert_clean(read(CLEAN.set_axis(pd.Index(DATES[name], name=header)).to_csv()))


@pytest.mark.parametrize("spelling", ["%YQ%q", "%Y-Q%q", "Q%q %Y", "%Y:%q", "%qQ%y", "%Y-%q", "%Y%q", "%Y.%q"])
def test_quarters(read, spelling):
    quarters = pd.period_range("1970Q1", periods=40, freq="Q")
    frame = read(CLEAN.set_axis(quarters.strftime(spelling)).to_csv(), start="1971Q2")
    assert_clean(frame, CLEAN.set_axis(quarters.to_timestamp())[5:])


def test_bounds_are_spelt_as_the_dates_are(read):
    assert_clean(read(TEXT, start="1970:2", end=197012), CLEAN[1:12])
    quarterly = CLEAN.set_axis(pd.period_range("1970Q1", periods=40, freq="Q"))
    assert len(read(quarterly.to_csv(), start="1970:2", end="1971:4")) == 7
    with pytest.raises(InputError, match="is before start"):
        read(TEXT, start=1972, end=1971)


def test_a_date_and_a_time_in_two_columns(read):
    hours = pd.date_range("2020-01-01", periods=40, freq="h")
    frame = read(CLEAN.assign(Date=hours.date, Time=hours.time).to_csv(index=False))
    assert (list(frame.index), list(frame.columns)) == (list(hours), list(CLEAN.columns))


def test_a_column_that_is_left_out_is_noted_and_can_be_named(read):
    text = CLEAN.assign(t=range(40), day=CLEAN["c"]).to_csv()
    assert read(text).attrs["notes"][0].endswith("t, day.")
    assert read(text, columns="day,t").iloc[3].tolist() == [CLEAN["c"].iloc[3], 3]
    assert list(read(CLEAN.set_axis(["a, real", "b", "c"], axis=1).to_csv(), columns='"a, real",c')) == ["a, real", "c"]


def test_files_are_joined_by_period_whatever_their_names(tmp_path):
    quarters, paths = pd.period_range("1970Q1", periods=40, freq="Q"), []
    for folder, dates, name in (("uk", quarters, "b"), ("us", quarters.end_time.date, "c"), ("eu", CLEAN.index, "b")):
        (tmp_path / folder).mkdir()
        paths.append(tmp_path / folder / "data.csv")
        CLEAN[name].rename("gdp").set_axis(dates).to_csv(paths[-1])
    assert read_series(paths[:2]).to_numpy().tolist() == CLEAN[["b", "c"]].to_numpy().tolist()
    with pytest.raises(InputError, match=r"different frequencies \(quarterly, monthly\)"):
        read_series(paths, gaps="drop")


def test_two_digit_years_run_across_the_century(read):
    years = pd.date_range("1915-01-31", periods=100, freq="YE-JAN")
    frame = read(cointegrated(nobs=100).set_axis(years.strftime("%d/%m/%y")).to_csv())
    assert list(frame.index) == list(years)


def test_without_dates_or_header_every_column_is_a_series(read):
    counts = (CLEAN * 100).round().astype(int) + 30_000
    frame = read(counts.to_csv(index=False, header=False), start=3)
    assert (list(frame.columns), frame.to_numpy().tolist()) == (["x1", "x2", "x3"], counts[2:].to_numpy().tolist())


def test_names_that_are_numbers_and_any_letter_case(read):
    assert list(read(CLEAN.set_axis([3, 12, 120], axis=1).to_csv()).columns) == ["3", "12", "120"]
    assert_clean(read(TEXT, columns="C, café"), CLEAN[["c", "Café"]])


@pytest.mark.parametrize("names", [["0", "1", "2"], ["3", "12", "120"]])
def test_numbers_as_names_in_a_file_without_dates(read, names):
    frame = read(CLEAN.set_axis(names, axis=1).to_csv(index=False))
    assert (list(frame.columns), frame.to_numpy().tolist()) == (names, CLEAN.to_numpy().tolist())
    assert "Took row 1 for the series' names" in frame.attrs["notes"][0]


def test_a_first_row_of_whole_numbers_that_fits_the_series_is_data(read):
    levels = CLEAN - CLEAN.iloc[0] + [100, 50, 7]
    frame = read(levels.to_csv(index=False, header=False))
    assert frame.iloc[0].tolist() == [100, 50, 7]
    assert "Found no header" in frame.attrs["notes"][0]


def test_maturities_in_years_above_unnamed_dates(read):
    curve = CLEAN.set_axis(["0.25", "0.5", "1.0"], axis=1)
    assert_clean(read(curve.rename_axis(None).to_csv()), curve)


def test_a_series_named_q_is_no_quarter(read):
    yearly = CLEAN.set_axis(["q", "p", "c"], axis=1).set_axis(pd.RangeIndex(1950, 1990, name="year"))
    frame = read(yearly.to_csv())
    assert (list(frame.columns), list(frame.index.year)) == (["q", "p", "c"], list(yearly.index))


def test_a_counter_of_time_orders_the_rows_and_shows_gaps(read):
    counted = CLEAN.set_axis(pd.RangeIndex(1, 41, name="obs"))
    assert read(counted[::-1].to_csv()).to_numpy().tolist() == CLEAN.to_numpy().tolist()
    with pytest.raises(InputError, match=r"row counter skips row 7.*--gaps"):
        read(counted.drop(7).to_csv())
    assert read(counted.drop(7).to_csv(), gaps="carry").loc[7].tolist() == counted.loc[6].tolist()
    assert list(read(counted.rename_axis("rownames").to_csv()).columns) == list(CLEAN.columns)


def test_empty_rows_among_undated_data_are_noted(read):
    lines = CLEAN.to_csv(index=False).splitlines()
    assert "first after row 9" in read("\n".join([*lines[:9], ",,", *lines[9:]])).attrs["notes"][-1]


def test_a_workbook_with_a_cover_sheet_and_a_title(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["About these data"])
    sheet = book.create_sheet("Monthly")
    for row in [["Title"], [], ["Date", *CLEAN.columns], *CLEAN.itertuples()]:
        sheet.append([None, *row])
    book.save(tmp_path / "data.xlsx")
    assert_clean(read_series(tmp_path / "data.xlsx"))
    with pytest.raises(InputError, match="no sheet named 'Daily'"):
        read_series(tmp_path / "data.xlsx", sheet="Daily")


def test_holidays_are_skipped_and_a_long_closure_is_not(read):
    daily = CLEAN.set_axis(pd.bdate_range("2020-01-01", periods=40))
    daily.iloc[7] = np.nan
    frame = read(daily.to_csv())
    assert (len(frame), frame.attrs["notes"]) == (39, ["Skipped 1 holiday(s), on which every series is blank."])
    with pytest.raises(InputError, match="dates skip 2020-01-22"):
        read(daily.drop(daily.index[15:30]).to_csv())


@pytest.mark.parametrize("damaged", [CLEAN.drop(CLEAN.index[5]), CLEAN.assign(b=CLEAN["b"].drop(CLEAN.index[5]))])
def test_a_gap_needs_a_policy(read, damaged):
    text, (before, _, after) = damaged.to_csv(), CLEAN["b"].iloc[4:7]
    with pytest.raises(InputError, match=r"1970-06.*--gaps"):
        read(text)
    assert len(read(text, start="1970-07")) == 34
    assert len(read(text, gaps="drop")) == 39
    assert read(text, gaps="carry")["b"].iloc[5] == before
    filled = read(text, gaps="interpolate")
    assert filled["b"].iloc[5] == pytest.approx((before + after) / 2)
    assert "1970-06" in filled.attrs["notes"][0]


def test_a_repeated_date_needs_a_policy(read):
    text = "\n".join([*LINES[:4], "1970-03-01,1,2,3", *LINES[4:]])
    with pytest.raises(InputError, match=r"1970-03-01 is repeated, in rows 4 and 5.*--repeats"):
        read(text)
    assert_clean(read(text, repeats="first"))
    assert read(text, repeats="last").iloc[2].tolist() == [1, 2, 3]


def test_ambiguous_files_name_the_option_that_settles_them(read):
    days = "date,a,b\n" + "".join(f"0{day}/02/2024,{day},{day**2}\n" for day in (1, 2, 5, 6, 7, 9))
    with pytest.raises(InputError, match="--date-order"):
        read(days)
    assert read(days, date_order="dmy").index[-1] == pd.Timestamp("2024-02-09")
    marks = "a;b\n1.234;7\n987;8\n1.001;5\n"
    with pytest.raises(InputError, match=r"row 2 of column 'a' holds '1.234'.*--decimal"):
        read(marks)
    assert read(marks, decimal=",")["a"].tolist() == [1234, 987, 1001]
    assert list(read("é,Ж\n1,2\n3,5\n".replace("é", "Б").encode("cp1251"), encoding="cp1251").columns) == ["Б", "Ж"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (LINES[0], "no rows of numbers"),
        ("<!DOCTYPE html><html>Too many requests</html>", "web page"),
        (b"PK\x03\x04broken", "not a readable xlsx"),
        (b"\xd0\xcf\x11\xe0", "save it as xlsx"),
        (bytes(range(256)) * 20, "not a text file"),
        (TEXT.replace(LINES[9], "1970-09-01,1,oops,3"), "row 10 of column 'b' holds 'oops'"),
        (TEXT.replace(LINES[9], "1970-09-31,1,2,3"), "row 10 of column 'date' holds '1970-09-31'"),
        (TEXT.replace(LINES[9], ",1,2,3"), "row 10 of column 'date' has no date"),
        (TEXT.replace(LINES[9], "1970-09-01,1,5,012.5,3"), "row 10 has more cells"),
        (TEXT.replace(LINES[9], '1970-09-01,"1,5",2,3'), "row 10 of column 'Café' holds '1,5'"),
        (TEXT.replace(",c", ",b", 1), "two columns are named 'b'"),
        ("a,b\n" + "1,2\n" * 1_100_000, "above the limit of 1,000,000"),
        ("date,a,b\n197001,1,2\n197013,2,4\n197003,3,5\n", "row 3 holds '197013'"),
        ("date,a,b\n1970-01,1,200.5,2\n1970-02,1,300.5,4\n", "row 2 has more cells"),
        ("a\tb\n998\t1\n1.002\t4\n", "row 3 of column 'a' holds '1.002', whose mark"),
        ("date,a,when,b\n1970-01,1,1970-03,2\n1970-02,2,1970-04,5\n", "hold different dates"),
    ],
    ids=range(17),
)
def test_bad_files_get_their_cause(read, content, message):
    with pytest.raises(InputError, match=rf"data\.csv: .*{re.escape(message)}"):
        read(content)


def test_the_publishers_layouts(mirror):
    other = mirror / "other-layouts"
    rates = read_series([other / "DGS1.csv", other / "DGS10.csv"])
    expected = pd.concat([pd.read_csv(other / f"{name}.csv", index_col=0) for name in rates], axis=1).dropna()
    assert rates.to_numpy().tolist() == expected.to_numpy().tolist()
    paths = [mirror / "yfinance_NDX.csv", other / "yahoo_NDX.csv", other / "stooq_ndx.csv", mirror / "NASDAQ100.csv"]
    closes = read_series(paths, start="2015", end="2015")
    assert (list(closes.columns), len(closes)) == (["^NDX", "yahoo_NDX", "stooq_ndx", "NASDAQ100"], 252)
    assert (closes.max(axis=1) / closes.min(axis=1)).max() < 1.005
    assert list(read_series(paths[0], columns="open,close").columns) == ["Open", "Close"]
