"""Fetching, against publishers imitated on loopback."""

import json
import logging
import socket
import threading
import time
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pandas as pd
import pytest
import yfinance

from hetcoint import InputError
from hetcoint.replication.sources import network
from hetcoint.replication.sources.datasets import BUILT_IN, Dataset
from hetcoint.replication.sources.fetch import fetch_published, load, release_stand_in, stand_in_of
from hetcoint.replication.sources.providers import bis_prices, fama_bliss, fred, yahoo

MONTHS = pd.date_range("1960-01-01", "2020-01-01", freq="MS")


def fred_text(months=MONTHS):
    return (
        "observation_date,X\n" + "".join(f"{date:%Y-%m-%d},{1 + n / 8}\n" for n, date in enumerate(months))
    ).encode()


GOOD = 200, fred_text(), {}
BAD_REPLIES = {
    "404": ((404, b"no such series", {}), "status 404"),
    "429": ((429, b"slow down", {}), "status 429"),
    "504": ((504, b"gateway", {}), "status 504"),
    "cut off": ((200, fred_text()[:-3000], {"Content-Length": len(fred_text())}), "IncompleteRead"),
    "cut off, with no stated length": ((200, fred_text()[:-2], {"Content-Length": None}), "cut off"),
    "html": ((200, b"\n<!DOCTYPE html><html>Checking your browser</html>", {}), "web page"),
    "not a table": ((200, b"Service unavailable\n", {}), "Error"),
    "too short": ((200, fred_text(MONTHS[:300]), {}), "runs from 1960-01 to 1984-12"),
    "silent": ((None, b"", {}), "timed out"),
}
ONE_SERIES = Dataset((fred("X"),), needed=("1970-01", "2009-12"))


class Handler(BaseHTTPRequestHandler):
    def do_HEAD(self):
        self.send_response(200)
        self.end_headers()

    def do_GET(self):
        self.server.requests.append(self.path)
        status, body, headers = self.server.replies[min(len(self.server.requests), len(self.server.replies)) - 1]
        if status is None:
            time.sleep(0.6)
            return
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            if value is not None:
                self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass


def publishers_at(port):
    addresses = dict.fromkeys(
        ("fred", "bis", "yahoo", "fama_bliss", "fama_bliss_copy"), f"http://127.0.0.1:{port}/data"
    )
    return network.Publishers(**addresses, timeout=(2, 30), pauses=(0.01, 0.02))


@pytest.fixture
def server(monkeypatch, tmp_path):
    monkeypatch.delenv("HETCOINT_OFFLINE")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        running.publishers, running.outputs = (
            publishers_at(running.server_port),
            (tmp_path / "raw.csv", tmp_path / "raw.json"),
        )

        def fetch(replies, dataset=ONE_SERIES, folders=(), **options):
            running.replies, running.requests = replies, []
            fetch_published("test", dataset, running.outputs, folders, publishers=running.publishers, **options)
            return load(*running.outputs)

        running.fetch = fetch
        yield running
        running.shutdown()


def test_a_download_is_whole_and_recorded(server):
    frame, record = server.fetch([GOOD])
    assert (len(frame), frame.iloc[-1, 0], server.requests) == (721, 91, ["/data?id=X"])
    assert (record["span"], record["stand_in"], record["sources"][0]["via"]) == (
        ["1960-01", "2020-01"],
        None,
        "download",
    )
    assert len(record["sha256"]) == 64
    assert server.fetch([(500, b"", {})]).record == record
    assert server.requests == []


@pytest.mark.parametrize("name", BAD_REPLIES)
def test_a_bad_reply_is_retried_and_never_replaces_data(server, name, caplog):
    reply, cause = BAD_REPLIES[name]
    if name == "silent":
        server.publishers = replace(server.publishers, timeout=(2, 0.3))
    with pytest.raises(InputError, match=cause):
        server.fetch([reply])
    assert len(server.requests) == (1 if name == "404" else 3)
    assert not any(path.exists() for path in server.outputs)

    server.fetch([GOOD] if name == "404" else [reply, GOOD])
    before = [path.read_bytes() for path in server.outputs]
    with caplog.at_level(logging.WARNING):
        server.fetch([reply], refresh=True)
    assert "The old data are kept" in caplog.text
    assert [path.read_bytes() for path in server.outputs] == before


def test_pauses_grow_and_follow_the_server(server, monkeypatch):
    pauses = []
    monkeypatch.setattr(network.time, "sleep", pauses.append)
    server.publishers = replace(server.publishers, pauses=network.Publishers().pauses)
    server.fetch([(504, b"", {}), (429, b"", {"Retry-After": 30}), (504, b"", {}), GOOD])
    assert list(filter(None, pauses))[-3:] == [2, 30, 18]


def test_a_refresh_takes_new_months_and_refuses_fewer(server):
    server.fetch([(200, fred_text(MONTHS[:-1]), {})])
    assert server.fetch([GOOD], refresh=True).record["rows"] == 721
    assert server.fetch([(200, fred_text(MONTHS[:-5]), {})], refresh=True).record["rows"] == 721


def test_a_local_file_comes_before_the_publisher(server, tmp_path):
    (tmp_path / "X.csv").write_bytes(fred_text(MONTHS[:50]))
    assert (server.fetch([GOOD], folders=[tmp_path]).record["rows"], server.requests) == (50, [])


def test_bis_columns_are_found_by_name(server):
    rows = "".join(f"{'NaN' if n == 3 else n},M,{date:%Y-%m},US\n" for n, date in enumerate(MONTHS))
    frame, _ = server.fetch(
        [(200, f"OBS_VALUE,FREQ,TIME_PERIOD,REF_AREA\n{rows}".encode(), {})], Dataset((bis_prices("US", "cpi"),))
    )
    assert frame["cpi"].fillna(-1).tolist()[2:5] == [2, -1, 4]
    assert server.requests[0].startswith("/data/WS_LONG_CPI/1.0/M.US.628?format=csv")


def test_yahoo_is_retried_and_then_gives_way_to_fred(server, monkeypatch):
    closes, calls = (pd.DataFrame({"Open": 0.0, "Close": range(721)}, MONTHS.tz_localize("America/New_York")), [])

    def history(ticker, **options):
        calls.append(ticker.ticker)
        if len(calls) != 2:
            raise yfinance.exceptions.YFRateLimitError
        return closes

    monkeypatch.setattr(yfinance.Ticker, "history", history)
    dataset = Dataset((yahoo("^NDX", "NDX", "NASDAQ100"),))
    assert (server.fetch([GOOD], dataset).frame.iloc[-1, 0], calls) == (720, ["^NDX"] * 2)
    assert server.fetch([GOOD], dataset, refresh=True).record["sources"][0]["source"] == "FRED series NASDAQ100"


def test_fama_bliss_is_verified_by_value(server, mirror):
    text = (mirror / "UnsmFB_70-09.txt").read_bytes()
    with pytest.raises(InputError, match="checksum"):
        server.fetch([(200, text.replace(b"8.019", b"8.020"), {})], Dataset((fama_bliss(),)))
    replies = [(404, b"", {}), (200, text.replace(b"\n", b"\r\n"), {})]
    assert server.fetch(replies, Dataset((fama_bliss(),))).frame.shape == (480, 5)


def test_a_stand_in_is_announced_refused_when_strict_and_gives_way(server, monkeypatch, caplog):
    treasury, record = BUILT_IN["treasury"], server.outputs[1]
    monkeypatch.setenv("HETCOINT_OFFLINE", "1")
    with pytest.raises(InputError, match="strict is set"):
        server.fetch([GOOD], treasury, strict=True)
    assert "McCulloch" in server.fetch([GOOD], treasury).record["stand_in"]
    assert ("STAND-IN DATA" in caplog.text, server.requests) == (True, [])
    release_stand_in(record, "treasury", [], server.publishers)
    assert stand_in_of(record)

    monkeypatch.delenv("HETCOINT_OFFLINE")
    release_stand_in(record, "treasury", [], server.publishers)
    assert not record.exists()
    server.fetch([GOOD], treasury)
    assert json.loads(record.read_text())["stand_in"] is None


@pytest.mark.parametrize("name", ["stocks", "fama-bliss", "ppp-uk"])
def test_without_a_connection_each_study_gets_its_stand_in(server, name):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        server.publishers = publishers_at(closed.getsockname()[1])
        frame, record = server.fetch([], BUILT_IN[name])
    assert record["stand_in"]
    assert (list(frame.columns), frame.notna().all().all()) == (BUILT_IN[name].raw_columns, True)
