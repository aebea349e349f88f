"""The layouts and habits of the BIS, Yahoo and FRED, imitated on loopback with made-up values."""

import io
import json
import zipfile
from urllib.parse import urlsplit

import numpy as np
import pandas as pd
import pytest
import requests
import yfinance
from imitation import MONTHS, fred_text

from hetcoint import InputError
from hetcoint._data.gaps import close_gaps
from hetcoint.replication.sources.datasets import BUILT_IN, Dataset
from hetcoint.replication.sources.providers import bis_dollar_rate, bis_prices, yahoo

POUND = Dataset((bis_dollar_rate("GB", "GBP", "rate"),))
RATES = [0.5 + n / 1024 for n in range(len(MONTHS))]
SERIES = [("M", "GB", "A", 9), ("M", "GB", "E", None), ("Q", "GB", "E", 8), ("M", "JP", "E", 7)]
DAYS = pd.bdate_range("1990-11-01", "1998-12-31")
CLOSES = pd.Series(100 + np.arange(len(DAYS)) / 4, DAYS)


def column_layout():
    dates = ["1968", "1968-Q1", *MONTHS.strftime("%Y-%m"), "1968-01-02"]
    lines = [["FREQ", "Frequency", "REF_AREA", "Reference area", "CURRENCY", "COLLECTION", "Series", *dates]]
    for frequency, area, collection, value in SERIES:
        values = ["", *[value] * len(dates[1:])] if value else ["", "", *RATES, ""]
        lines.append([frequency, "Label", area, '"Label, long"', "GBP", collection, "M:GB", *values])
    return "".join(",".join(map(str, line)) + "\r\n" for line in lines)


def flat_layout():
    text = "STRUCTURE,FREQ:Frequency,REF_AREA:Reference area,CURRENCY:Currency,COLLECTION:Collection,"
    text += "TIME_PERIOD:Time period or range,OBS_VALUE:Observation Value\n"
    for frequency, area, collection, value in SERIES:
        start = f'dataflow,{frequency}: Label,{area}: Label,GBP: Pound,"{collection}: Label, long",'
        text += f"{start},\n"  # a row of the series' attributes alone
        text += "".join(f"{start}{date:%Y-%m},{value or rate}\n" for date, rate in zip(MONTHS, RATES, strict=True))
    return text


def zipped(text):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("WS_XRU.csv", text.encode("utf-8-sig"))
    return buffer.getvalue()


@pytest.mark.parametrize("suffix", ["csv", "zip"])
@pytest.mark.parametrize(("layout", "text"), [("col", column_layout), ("flat", flat_layout)])
def test_a_bis_bulk_file_is_read_as_downloaded(server, tmp_path, layout, text, suffix):
    (tmp_path / f"WS_XRU_csv_{layout}.{suffix}").write_bytes(zipped(text()) if suffix == "zip" else text().encode())
    frame, _ = server.fetch([], POUND, [tmp_path])
    assert (frame["rate"].tolist(), list(frame.index)) == (RATES, list(MONTHS))


def test_half_a_bis_archive_is_refused(server, tmp_path):
    (tmp_path / "WS_XRU_csv_col.zip").write_bytes(zipped(column_layout())[:3000])
    with pytest.raises(InputError, match=r"WS_XRU_csv_col\.zip: it is damaged"):
        server.fetch([], POUND, [tmp_path])


def test_the_bulk_file_stands_behind_the_api_and_is_fetched_once(server):
    both = Dataset((*POUND.parts, bis_dollar_rate("JP", "GBP", "other")))
    frame, _ = server.fetch(lambda path: (200, zipped(column_layout()), {}) if ".zip" in path else (404, b"", {}), both)
    assert (frame["rate"].tolist(), set(frame["other"])) == (RATES, {7})
    assert server.requests.count("/data/WS_XRU_csv_col.zip") == 1


def test_bis_columns_are_found_by_name(server):
    rows = "".join(f"{'NaN' if n == 3 else n},M,{date:%Y-%m},US\n" for n, date in enumerate(MONTHS))
    reply = 200, f"OBS_VALUE,FREQ,TIME_PERIOD,REF_AREA\n{rows}".encode(), {}
    frame, _ = server.fetch([reply], Dataset((bis_prices("US", "cpi"),)))
    assert frame["cpi"].fillna(-1).tolist()[2:5] == [2, -1, 4]
    assert server.requests[0].startswith("/data/WS_LONG_CPI/1.0/M.US.628?format=csv")


def chart(closes):
    stamps = [int(date.timestamp()) for date in closes.index + pd.Timedelta(hours=15)]
    quote = dict.fromkeys(("open", "high", "low", "close", "volume"), closes.tolist())
    meta = {"exchangeTimezoneName": "America/New_York", "instrumentType": "INDEX", "currency": "USD"}
    indicators = {"quote": [quote], "adjclose": [{"adjclose": closes.tolist()}]}
    result = {"meta": meta | {"validRanges": ["1d", "max"]}, "timestamp": stamps, "indicators": indicators}
    return 200, json.dumps({"chart": {"result": [result], "error": None}}).encode(), {}


@pytest.fixture
def yahoo_server(server, monkeypatch, tmp_path):
    """yfinance itself runs, with each of its requests sent to the imitation."""

    def local(_, url, params=None, timeout=None):
        return requests.get(server.address + urlsplit(url).path, params, timeout=timeout)

    monkeypatch.setattr(yfinance.data.YfData, "get", local)
    yfinance.set_tz_cache_location(str(tmp_path / "zones"))
    return server


def fred_alone(nasdaq, recent):
    def reply(path):
        series = {"NASDAQ100": nasdaq, "SP500": recent}.get(path.partition("?id=")[2])
        return (503, b"down", {}) if series is None else (200, fred_text(series.index, series), {})

    return reply


def test_a_failed_reply_about_the_time_zone_is_asked_for_again(yahoo_server):
    def reply(path):
        first = sum("/chart/" in each for each in yahoo_server.requests) == 1
        return (503, b"down", {}) if first or "/chart/" not in path else chart(CLOSES)

    frame, record = yahoo_server.fetch(reply, Dataset((yahoo("^ONCE", "X", "X"),)))
    assert (frame["X"].tolist(), record["sources"][0]["source"]) == (CLOSES.tolist(), "Yahoo Finance closes of ^ONCE")


def test_with_yahoo_down_fred_is_tried_and_only_the_missing_file_is_named(yahoo_server):
    with pytest.raises(InputError, match=r"yfinance_SPX\.csv is in no local folder") as refusal:
        yahoo_server.fetch(fred_alone(CLOSES, CLOSES[-300:]), BUILT_IN["stocks"], strict=True)
    assert "/data?id=NASDAQ100" in yahoo_server.requests
    assert "NDX" not in str(refusal.value)


def test_with_yahoo_down_fred_continues_the_stored_closes_and_changes_none(yahoo_server):
    stored = yahoo_server.fetch([chart(CLOSES[:-5])], BUILT_IN["stocks"]).frame
    revised = CLOSES[10:].where(DAYS[10:] != "1995-03-01", 1.0)
    for _ in range(2):
        frame, record = yahoo_server.fetch(fred_alone(revised, CLOSES[-300:]), BUILT_IN["stocks"], refresh=True)
        assert frame[:-5].equals(stored)
        assert frame[-5:].to_numpy().T.tolist() == [CLOSES[-5:].tolist()] * 2
        assert record["sources"][1]["source"] == "Yahoo Finance closes of ^NDX; FRED series NASDAQ100"


def test_freds_holidays_do_not_stop_the_latest_vintage(server, mirror, tmp_path):
    for name in ("yfinance_SPX.csv", "NASDAQ100.csv"):
        (tmp_path / name).write_bytes((mirror / name).read_bytes())
    stocks, notes = BUILT_IN["stocks"], []
    frame = close_gaps(stocks.on_common_days(server.fetch([], stocks, [tmp_path]).frame, notes), "error", notes)
    assert "Left out 4 day(s) with a close of only one index, the first on 1998-07-03." in notes
    assert frame.index[-1].year == 2026
