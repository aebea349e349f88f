"""A publisher, or a proxy, imitated on loopback."""

import threading
import time
from contextlib import contextmanager, suppress
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pandas as pd

from hetcoint.replication.sources.datasets import Dataset
from hetcoint.replication.sources.fetch import fetch_published, load
from hetcoint.replication.sources.network import Publishers
from hetcoint.replication.sources.providers import fred

MONTHS = pd.date_range("1960-01-01", "2020-01-01", freq="MS")
ONE_SERIES = Dataset((fred("X"),), needed=("1970-01", "2009-12"))
# In place of a status: a reply that never ends, and never pauses long enough for a time-out.
TRICKLE = "trickle"


def fred_text(dates=MONTHS, values=None):
    values = [1 + n / 8 for n in range(len(dates))] if values is None else values
    rows = (f"{date:%Y-%m-%d},{value}\n" for date, value in zip(dates, values, strict=True))
    return "".join(["observation_date,X\n", *rows]).encode()


GOOD = 200, fred_text(), {}


class Handler(BaseHTTPRequestHandler):
    def do_HEAD(self):
        self.server.dropped_probes -= 1
        if self.server.dropped_probes < 0:
            self.send_response(self.server.probe_status)
            self.end_headers()

    def do_CONNECT(self):
        """It opens no tunnel, so nothing leaves this machine."""
        self.send_response(407 if self.server.probe_status == 407 else 403)
        self.end_headers()

    def do_GET(self):
        """`replies` are given in turn, the last one for good; or they are a function of the path."""
        server, replies = self.server, self.server.replies
        server.requests.append(self.path)
        server.agents.add(self.headers["User-Agent"])
        reply = replies(self.path) if callable(replies) else replies[min(len(server.requests), len(replies)) - 1]
        status, body, headers = reply
        if status is None:
            time.sleep(0.6)
            return
        self.send_response(200 if status == TRICKLE else status)
        for name, value in {"Content-Length": 10**6 if status == TRICKLE else len(body), **headers}.items():
            if value is not None:
                self.send_header(name, str(value))
        self.end_headers()
        with suppress(ConnectionError):
            self.wfile.write(body)
            while status == TRICKLE and not server.closing.wait(0.05):
                self.wfile.write(b"1")

    def log_message(self, *arguments):
        pass


def publishers_at(host):
    addresses = dict.fromkeys(("fred", "bis", "bis_bulk", "yahoo", "fama_bliss", "fama_bliss_copy"), f"{host}/data")
    return Publishers(**addresses, timeout=(2, 30), pauses=(0.01, 0.02))


class Server(ThreadingHTTPServer):
    tls, dropped_probes, probe_status = None, 0, 200

    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), Handler)
        self.address, self.outputs = f"http://127.0.0.1:{self.server_port}", (folder / "raw.csv", folder / "raw.json")
        self.publishers, self.closing = publishers_at(self.address), threading.Event()
        self.replies, self.requests, self.agents = [], [], set()

    def get_request(self):
        connection, client = super().get_request()
        return self.tls.wrap_socket(connection, server_side=True) if self.tls else connection, client

    def fetch(self, replies, dataset=ONE_SERIES, folders=(), **options):
        """One run of the rule, which starts with no memory of the hosts."""
        self.replies, self.requests = replies, []
        fetch_published("test", dataset, self.outputs, folders, publishers=replace(self.publishers), **options)
        return load(*self.outputs)


@contextmanager
def serving(folder):
    with Server(folder) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.closing.set()
        server.shutdown()


def through(server):
    """The environment that sends every request to the server, as to a proxy."""
    names = {"http_proxy": server.address, "https_proxy": server.address, "no_proxy": ""}
    return names | {name.upper(): value for name, value in names.items()}
