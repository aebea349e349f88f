"""Data as people hold it. Every case holds the two series of cases/clean.csv."""

import datetime
import gzip
import io
import pickle
import sys
import zipfile

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from conftest import ROOT

import hetcoint
from hetcoint import InputError
from hetcoint.cli import main
from hetcoint.files import read_series

CASES = ROOT / "tests" / "cases"
TABLE = pd.read_csv(CASES / "clean.csv")
YEARS, BARE = TABLE["year"].to_numpy(), TABLE[["north", "south"]]
X = BARE.set_axis(YEARS)
STARTS = pd.date_range("1961", periods=60, freq="YS")
MONTHS = pd.date_range("2001", periods=60, freq="MS")
HOURS = pd.date_range("2021-10-30", periods=60, freq="h", tz="Europe/Berlin")
EPOCH = (STARTS - pd.Timestamp("1970")) // pd.Timedelta("1ms")
Z = pd.Series(np.sin(YEARS), YEARS, name="z")
RIGHT, WITH_Z, BACKWARDS = [22.969, 2.607], 23.034, 22.983
LONG = X.rename_axis("year").reset_index().melt("year", var_name="geo")


def run(data, **options):
    return hetcoint.rank_test(data, **{"lags": 2, "deterministic": "restricted-constant", "draws": 19, **options})


def trace(data, **options):
    return [round(test.statistic, 3) for test in run(data, **options).tests]


@pytest.mark.parametrize(
    "name",
    ["long-sdmx.csv", "long-tidy.csv", "years-across.csv", "three-frequencies.csv", "side-table.csv", "stata.dta",
     "stata-quarter-numbers.csv", "clean.csv"],
)  # fmt: skip
def test_a_file_gives_the_clean_statistics_and_names(name):
    frame = read_series(CASES / name)
    assert (trace(frame), list(frame.columns)) == (RIGHT, ["north", "south"])
    assert isinstance(frame.index, pd.DatetimeIndex)


def test_quote_files_give_one_series_each(tmp_path):
    frame = read_series([CASES / "quotes-north.csv", CASES / "quotes-south.csv"])
    assert (trace(frame), list(frame.columns)) == (RIGHT, ["quotes-north", "quotes-south"])


@pytest.mark.parametrize(
    "names",
    [
        ("Close/Last", "Open", "High", "Low", "Volume"),
        ("PX_LAST", "PX_OPEN", "PX_HIGH", "PX_LOW", "PX_VOLUME"),
        ("Zuletzt", "Eröffnung", "Hoch", "Tief", "Umsatz"),
        ("4. close", "1. open", "2. high", "3. low", "5. volume"),
        ("SPY.Close", "SPY.Open", "SPY.High", "SPY.Low", "SPY.Adjusted"),
        ("Settle", "Open Price", "High Price", "Low Price", "No. of contracts"),
    ],
    ids=lambda names: names[0],
)
def test_the_close_is_found_whatever_it_is_called(tmp_path, names):
    for name, close in BARE.set_axis(MONTHS).items():
        fields = dict(zip(names, (close, close + 0.5, close + 2, close - 2, 7 * close.round()), strict=True))
        pd.DataFrame(fields)[[*names[1:], names[0]]].to_csv(tmp_path / f"{name}.csv")
    assert trace(read_series([tmp_path / "north.csv", tmp_path / "south.csv"])) == RIGHT


def quotes(close):
    return pd.concat({"Open": close + 1, "High": close + 2, "Low": close - 2, "Close": close}, axis=1)


FRAMES = {
    "years, newest first": X[::-1],
    "years as text": X.set_axis(YEARS.astype(str))[::-1],
    "years as floats": X.set_axis(YEARS * 1.0)[::-1],
    "shuffled years": X.sample(frac=1, random_state=0),
    "epoch milliseconds": BARE.set_axis(EPOCH)[::-1],
    "epoch seconds in a column": BARE.assign(ts=EPOCH // 1000)[::-1],
    "one country": BARE.set_axis(pd.MultiIndex.from_product([["GB"], STARTS]))[::-1],
    "year and quarter": BARE.set_axis(pd.MultiIndex.from_product([range(1990, 2005), range(1, 5)]))[::-1],
    "date objects": BARE.assign(when=STARTS.date)[::-1],
    "Stata's quarters": BARE.assign(qdate=np.arange(124, 184))[::-1],
    "a count of periods": BARE.assign(t=np.arange(1, 61))[::-1],
    "years of unknown name": BARE.assign(jaar=YEARS)[::-1],
    "weeks": BARE.set_axis(pd.date_range("2020-06", periods=60, freq="W").strftime("%G-W%V"))[::-1],
    "year beside the dates": BARE.set_axis(MONTHS).assign(year=MONTHS.year, month=MONTHS.month),
    "a label": X.assign(country="GB"),
    "hours across the clock change": BARE.set_axis(HOURS),
    "those hours as text": BARE.assign(time=HOURS.astype(str))[::-1],
    "polars": pl.DataFrame({"date": list(STARTS.date), **BARE.to_dict("list")}).reverse(),
    "polars, lazy and zoned": pl.from_pandas(BARE.assign(at=HOURS)).reverse().lazy(),
    "pyarrow": pa.table({"date": list(STARTS.date), **BARE.to_dict("list")}),
    "a list of Series": [X.north, X.south[::-1]],
    "a list of arrays": [X.north.to_numpy(), X.south.to_numpy()],
    "a dict of starts and ends": {"n": X.north.set_axis(MONTHS), "s": X.south.set_axis(MONTHS + pd.offsets.MonthEnd())},
    "Series of two spans": [pd.concat([pd.Series({1960: 1.0}), X.north]), X.south],
    "Series in two zones": [X.north.set_axis(HOURS), X.south.set_axis(HOURS.tz_convert("Asia/Tokyo"))],
    "long": LONG.sample(frac=1, random_state=0).sort_values("geo"),
    "long, under a MultiIndex": LONG.set_index(["geo", "year"])["value"],
    "long, with numbers for keys": LONG.assign(geo=LONG["geo"].map({"north": 0.25, "south": 10})),
    "long, in two letter cases": LONG.assign(geo=LONG["geo"].mask(LONG.index == 0, "NORTH")),
    "year and month codes": BARE.assign(year=MONTHS.year, period=MONTHS.strftime("M%m"))[::-1],
    "fiscal quarters": BARE.assign(fyearq=np.repeat(range(1990, 2005), 4), fqtr=[1, 2, 3, 4] * 15)[::-1],
    "grouped by year and month": BARE.set_axis(MONTHS).groupby([MONTHS.year, MONTHS.month]).mean()[::-1],
    "Stata's days": BARE.assign(date=(MONTHS - pd.Timestamp("1960")).days)[::-1],
    "chunks with their own row numbers": BARE.assign(date=MONTHS).set_axis([*range(12)] * 5),
    "an index that Arrow exported": pa.Table.from_pandas(TABLE.sample(frac=1, random_state=0)),
    "one firm": TABLE.assign(permno=10107),
    "weeks as periods and as Fridays": [
        X.north.set_axis(pd.period_range("2020-01-03", periods=60, freq="W-FRI")),
        X.south.set_axis(pd.date_range("2020-01-03", periods=60, freq="W-FRI")),
    ],
    "a ticker called LOW": quotes(BARE.set_axis(MONTHS).set_axis(["AAA", "LOW"], axis=1)),
    "transposed": X.T,
    "quotes": quotes(BARE.set_axis(MONTHS)),
    "long quotes": quotes(BARE.set_axis(MONTHS)).stack().rename_axis(["date", "ticker"]).reset_index(),
}


@pytest.mark.parametrize("name", FRAMES)
def test_a_frame_gives_the_clean_statistics(name):
    assert trace(FRAMES[name]) == RIGHT


def test_falling_row_numbers_are_the_users_order_and_a_doubtful_index_warns():
    own = run(BARE[::-1])
    assert (round(own.tests[0].statistic, 3), own.notes) == (BACKWARDS, ())
    assert not any("index falls" in warning for warning in own.warnings)
    with pytest.warns(hetcoint.HetcointWarning, match="falls from 559 to 500.*sort_index"):
        assert trace(BARE.set_axis(range(500, 560))[::-1])[0] == BACKWARDS


def test_an_index_of_years_keeps_its_labels_and_shows_its_gaps():
    assert hetcoint.fit_vecm(X[::-1], lags=2, start=1970).residuals.index.tolist() == list(range(1972, 2021))
    assert "skip 1 period(s), the first at 1980" in run(X.drop(1980)).warnings[0]


EXOG = {
    "reversed": (X, Z[::-1]),
    "data reversed": (X[::-1], Z),
    "dates and years": (BARE.set_axis(STARTS), Z[::-1]),
    "month ends": (BARE.set_axis(MONTHS), Z.set_axis(MONTHS + pd.offsets.MonthEnd())),
    "a longer span": (X, pd.concat([Z, pd.Series({2021: 5.0})])),
    "by position among the rows as given": (X[::-1], Z.to_numpy()[::-1]),
    "another zone": (BARE.set_axis(HOURS), Z.set_axis(HOURS.tz_convert("UTC"))[::-1]),
    "polars": (X, pl.DataFrame({"year": YEARS, "z": Z.to_numpy()}).reverse()),
    "a list of Series": (X, [Z[::-1]]),
    "named": (X.assign(z=Z)[::-1], "z"),
    "named in a long table": (pd.concat([LONG, pd.DataFrame({"year": YEARS, "geo": "z", "value": Z.to_numpy()})]), "z"),
}


@pytest.mark.parametrize("name", EXOG)
def test_exog_is_joined_by_time(name):
    data, exog = EXOG[name]
    assert trace(data, exog=exog)[0] == WITH_Z


def test_every_column_of_exog_is_a_regressor():
    plain = trace(X, exog=np.column_stack([np.arange(60.0), Z]))
    assert trace(X, exog=pd.DataFrame({"t": np.arange(60), "z": Z})) == plain
    assert run(X, exog=YEARS).exog == ("exog1",)
    assert run(X, exog=pd.DataFrame({"low": Z, "mid": Z**2, "high": Z**3})).exog == ("low", "mid", "high")
    with pytest.warns(hetcoint.HetcointWarning, match="row labels in another order"):
        run(TABLE[::-1], exog=Z.reset_index(drop=True))


def test_ordinary_series_are_not_taken_for_quotes_or_time():
    groups = pd.DataFrame({"low": X.north - 400, "south": X.south, "high": 1500 + Z.cumsum() * Z**2})
    assert run(groups).columns == ("low", "south", "high")
    assert run(TABLE.rename(columns={"south": "q"}).round()).columns == ("north", "q")
    assert run(BARE.round().set_axis(["th", "Year to date"], axis=1) - 900).columns == ("th", "Year to date")


def test_a_label_that_changes_once_can_be_overruled():
    renamed = TABLE.assign(ticker=["FB"] * 30 + ["META"] * 30)
    with pytest.raises(InputError, match="'ticker' holds FB, META"):
        run(renamed)
    assert trace(renamed, columns=["north", "south"]) == RIGHT


def test_a_moment_in_another_zone_names_the_same_row():
    data = BARE.set_axis(HOURS.tz_convert("US/Eastern"))
    assert hetcoint.fit_vecm(data, lags=1, outliers=HOURS[30]).outliers == ("2021-10-31 00:00:00",)


PANEL = pd.concat({"GB": BARE.set_axis(STARTS), "FR": BARE.set_axis(STARTS)[::-1] * 2}, names=["country", "date"])
MISTAKES = {
    "index level 'country' holds GB, FR.*--columns": (PANEL, None),
    "'geo' holds north, south; column 'unit' holds EUR, USD": (
        pd.concat([LONG.assign(unit=u) for u in ("EUR", "USD")]),
        None,
    ),
    "dates do not overlap": (LONG[(LONG["geo"] == "north") == (LONG["year"] < 1990)], None),
    "'country' holds GB, FR, and there are no dates": (PANEL.droplevel("date").reset_index(), None),
    "several units, and no column tells them apart": (PANEL.droplevel("country"), None),
    "hold different dates": (
        pd.concat([TABLE[["year", "north"]], BARE[["south"]].assign(**{"year.1": YEARS + 5}).iloc[:, ::-1]], axis=1),
        None,
    ),
    "column 'i' holds 1, 2": (pd.concat([BARE.assign(i=1, t=range(60)), BARE.assign(i=2, t=range(60))[5:]]), None),
    "months or quarters of one series": (
        pd.DataFrame(X.north.to_numpy().reshape(15, 4), YEARS[:15], ["Q1", "Q2", "Q3", "Q4"]),
        None,
    ),
    "the data is monthly, exog is yearly": (BARE.set_axis(MONTHS), Z),
    "north is yearly, south is monthly": ([X.north, X.south.set_axis(MONTHS)], None),
}


@pytest.mark.parametrize("message", MISTAKES)
def test_what_cannot_be_settled_is_named(message):
    data, exog = MISTAKES[message]
    with pytest.raises(InputError, match=message) as caught:
        run(data, exog=exog)
    assert "repeats" not in str(caught.value)


def test_columns_chooses_within_a_panel(tmp_path, capsys):
    assert trace(PANEL, columns=["north GB", "south GB"]) == RIGHT
    PANEL.to_csv(tmp_path / "panel.csv")
    assert main(["rank", str(tmp_path / "panel.csv"), "--repeats", "last"]) == 2
    assert "--columns" in capsys.readouterr().err
    assert trace(read_series(tmp_path / "panel.csv", columns="north GB,south GB")) == RIGHT


def test_a_dummy_in_a_row_that_the_lags_use_up_is_left_out():
    result = run(X, exog=np.eye(60)[1], bootstrap="none")
    assert (result.to_frame().equals(run(X, bootstrap="none").to_frame()), result.exog) == (True, ())
    assert "Left out exog1" in result.summary()


def test_one_series_gets_a_verdict_on_its_unit_root():
    assert "a unit root in north is not rejected" in run(X.north, seed=1).conclusion
    assert "it looks stationary" in run(X.north.diff()[1:].to_numpy(), seed=1).conclusion


def test_hypotheses_and_results_survive_pickle():
    for hypothesis in (
        hetcoint.stationary_spreads(),
        hetcoint.weak_exogeneity("north"),
        hetcoint.known_beta({"north": 1, "south": -1}),
        hetcoint.Restriction.from_basis("beta", [1, -1]),
    ):
        before, after = (
            hetcoint.restriction_test(X, each, draws=19, seed=1)
            for each in (hypothesis, pickle.loads(pickle.dumps(hypothesis)))
        )
        assert pickle.loads(pickle.dumps(after)).to_dict() == before.to_dict()
    ranks = pickle.loads(pickle.dumps(run(X)))
    assert ranks.fit(rank=1).conf_int(seed=1).equals(run(X).fit(rank=1).conf_int(seed=1))


def body(stamps, flag=""):
    return "".join(
        f"{stamp},{north}{flag},{south}{flag}\n" for stamp, (north, south) in zip(stamps, BARE.to_numpy(), strict=True)
    )


PUBLISHERS = {
    "FRED-MD": ("sasdate,RPI,INDPRO\nTransform:,5,2\n" + body(MONTHS.strftime("%m/%d/%Y")), ["RPI", "INDPRO"]),
    "FRED-QD": ("sasdate,GDP,PCE\nfactors,0,1\ntransform,5,2\n" + body(MONTHS.date), ["GDP", "PCE"]),
    "Bundesbank": (
        '"",BBK01.A,BBK01.A_FLAGS,BBK01.B,BBK01.B_FLAGS\n"",Rate one / Monthly,,Rate two / Monthly,\n'
        "Decimals,2,,3,\nTime format code,P1M,,P1M,\ncategory,GKZ,,ABC,\nunit,% p.a.,,EUR,\n"
        "unit multiplier,one,,Millions,\n"
        "last update,2024-01-02 10:11:12,,2024-03-04 08:00:00,\n"
        + body(MONTHS.strftime("%Y-%m"), ",")
        + '"",A remark.\n',
        ["BBK01.A", "BBK01.B"],
    ),
    "ONS": (
        "Title,Real GDP,Prices\nCDID,ABMI,D7BT\nSource dataset ID,PN2,MM23\nPreUnit,£,\nUnit,m,Index\n"
        "Release date,14-02-2024,20-03-2024\nNext release,28 March 2024,17 April 2024\nImportant notes,,\n"
        + body(YEARS),
        ["Real GDP", "Prices"],
    ),
}


@pytest.mark.parametrize("publisher", PUBLISHERS)
def test_a_publishers_header_gives_good_names(tmp_path, publisher):
    text, names = PUBLISHERS[publisher]
    (tmp_path / "data.csv").write_text(text, encoding="utf-8")
    frame = read_series(tmp_path / "data.csv")
    assert (trace(frame), list(frame.columns)) == (RIGHT, names)


def test_a_code_selects_a_series_and_a_coarser_one_is_not_dropped_unseen(tmp_path):
    assert list(read_series(CASES / "three-frequencies.csv", columns="AAA2,north").columns) == ["AAA2", "north"]
    (tmp_path / "data.csv").write_text("Title,a,b\n2001,1,5\n2002,2,7\n2001 Q1,1,\n2001 Q2,3,\n2001 Q3,2,\n")
    assert len(read_series(tmp_path / "data.csv")) == 2
    (tmp_path / "data.csv").write_text("Title,a,b\n2001,,5\n2002,,7\n2001 Q1,1,\n2001 Q2,3,\n2001 Q3,2,\n")
    with pytest.raises(InputError, match="a is quarterly, b is yearly"):
        read_series(tmp_path / "data.csv")


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(f"{name}.csv", content)
    return buffer.getvalue()


def test_an_archives_table_is_found_or_asked_for(tmp_path):
    path, clean = tmp_path / "data.zip", (CASES / "years-across.csv").read_bytes()
    path.write_bytes(zipped(Metadata_Country="a,b\n1,2\n", API=clean))
    assert trace(read_series(path)) == RIGHT
    path.write_bytes(zipped(first="a,b\n1,2\n", second=clean))
    with pytest.raises(InputError, match=r"first\.csv, second\.csv.*--sheet"):
        read_series(path)
    assert trace(read_series(path, sheet="second")) == RIGHT


@pytest.mark.parametrize("pack", [gzip.compress, lambda content: zipped(data=content)], ids=["gzip", "zip"])
def test_the_size_limit_is_on_what_is_unpacked(tmp_path, monkeypatch, pack):
    monkeypatch.setattr("hetcoint.files._containers.MAX_FILE_BYTES", 5000)
    (tmp_path / "data").write_bytes(pack(b"1,2\n" * 2000))
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read_series(tmp_path / "data")
    (tmp_path / "data").write_bytes(pack(b"1,2\n" * 200)[:-12])
    with pytest.raises(InputError, match="not a readable"):
        read_series(tmp_path / "data")


@pytest.mark.parametrize(("package", "content"), [("pyarrow", b"PAR1....PAR1"), ("xlrd", b"\xd0\xcf\x11\xe0")])
def test_a_missing_reader_is_named_with_its_install_command(tmp_path, monkeypatch, package, content):
    for name in (package, "pyarrow.parquet"):
        monkeypatch.setitem(sys.modules, name, None)
    (tmp_path / "data").write_bytes(content)
    with pytest.raises(InputError, match=f"pip install {package}"):
        read_series(tmp_path / "data")


def test_a_stata_file_with_single_precision_and_dates(tmp_path):
    frame = BARE.astype("float32").assign(when=[datetime.datetime(year, 1, 1) for year in YEARS])[::-1]
    frame.to_stata(tmp_path / "data.dta", convert_dates={"when": "td"}, write_index=False, version=114)
    assert read_series(tmp_path / "data.dta").to_numpy().tolist() == BARE.to_numpy().tolist()
