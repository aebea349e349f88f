"""Fetching, against publishers imitated on loopback."""

import json
import logging
import shutil
import socket
import ssl
import subprocess
from dataclasses import replace

import pytest
import requests
from conftest import ROOT
from imitation import GOOD, MONTHS, TRICKLE, fred_text, publishers_at, through

from hetcoint import InputError
from hetcoint.replication.sources import network
from hetcoint.replication.sources.datasets import BUILT_IN, Dataset
from hetcoint.replication.sources.fetch import load, replace_stand_in, stand_in_of
from hetcoint.replication.sources.providers import fama_bliss, fred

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
    assert "HETCOINT_OFFLINE" in replace_stand_in("test", "treasury", server.outputs, [], server.publishers)
    assert stand_in_of(record)

    monkeypatch.delenv("HETCOINT_OFFLINE")
    assert replace_stand_in("test", "treasury", server.outputs, [], server.publishers) is None
    assert (json.loads(record.read_text())["stand_in"], load(*server.outputs).frame.shape) == (None, (721, 5))


@pytest.mark.parametrize("name", ["stocks", "fama-bliss", "ppp-uk"])
def test_without_a_connection_each_study_gets_its_stand_in(server, name, caplog):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        server.publishers = publishers_at(f"http://127.0.0.1:{closed.getsockname()[1]}")
        frame, record = server.fetch([], BUILT_IN[name])
    assert record["stand_in"]
    assert "no connection can be made; check the network" in caplog.text
    assert (list(frame.columns), frame.notna().all().all()) == (BUILT_IN[name].raw_columns, True)


def test_a_passing_failure_of_the_probe_does_not_lead_to_a_stand_in(server):
    server.dropped_probes = 2
    assert server.fetch([GOOD], BUILT_IN["treasury"]).record["stand_in"] is None


@pytest.mark.skipif(not shutil.which("openssl"), reason="the certificate is made with openssl")
def test_an_untrusted_certificate_is_named(server, tmp_path):
    signing = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=127.0.0.1 -keyout key.pem -out certificate.pem"
    subprocess.run(signing.split(), cwd=tmp_path, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "certificate.pem", tmp_path / "key.pem")
    server.tls, server.publishers = context, publishers_at(f"https://127.0.0.1:{server.server_port}")
    with pytest.raises(InputError, match=r"certificate cannot be verified.*REQUESTS_CA_BUNDLE"):
        server.fetch([GOOD])


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_a_proxy_that_wants_a_login_is_named(server, monkeypatch, scheme):
    for name, value in through(server).items():
        monkeypatch.setenv(name, value)
    server.probe_status, server.publishers = 407, publishers_at(f"{scheme}://127.0.0.1:{server.server_port}")
    with pytest.raises(InputError, match=r"proxy wants a login.*HTTPS_PROXY"):
        server.fetch([(407, b"", {})])


def test_fred_is_asked_with_the_librarys_own_user_agent(server):
    server.fetch([GOOD])
    assert server.agents == {requests.utils.default_user_agent()}


def test_a_reply_that_trickles_is_given_up_once_for_all_series(server):
    server.publishers = replace(server.publishers, patience=0.5)
    assert server.fetch([(TRICKLE, b"", {})], BUILT_IN["treasury"]).record["stand_in"]
    assert len(server.requests) == 1


def test_a_download_that_starts_later_keeps_the_files_earlier_rows(server, tmp_path):
    (tmp_path / "X.csv").write_bytes(fred_text(MONTHS[:-1]))
    server.fetch([], folders=[tmp_path])
    later = b"".join(line for n, line in enumerate(GOOD[1].splitlines(True)) if not 0 < n <= 96)
    frame, record = server.fetch([(200, later, {})], refresh=True)
    assert (frame["X"].tolist(), record["sources"][0]["via"]) == ([1 + n / 8 for n in range(721)], "download")


def test_a_rebased_series_is_never_joined_to_the_stored_one(server, caplog):
    rebased = 200, fred_text(MONTHS[96:]), {}
    server.fetch([GOOD])
    assert server.fetch([rebased], Dataset((fred("X"),)), refresh=True).record["rows"] == 721
    assert "its values differ from theirs" in caplog.text
    assert server.fetch([rebased], refresh=True).frame["X"].tolist() == [1 + n / 8 for n in range(625)]
    assert "replaces it although it starts later" in caplog.text


def test_a_released_download_is_used_as_it_is(server):
    for target, suffix in zip(server.outputs, ("csv", "json"), strict=True):
        shutil.copy(ROOT / "tests" / "format1" / "data" / "raw" / f"fred-X.{suffix}", target)
    before = [path.read_bytes() for path in server.outputs]
    server.fetch([GOOD], Dataset((fred("X"),)))
    assert ([path.read_bytes() for path in server.outputs], server.requests) == (before, [])
