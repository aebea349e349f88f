"""Downloading within a bounded time, with back-off, and with a check that the reply is a whole table."""

import os
import queue
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import requests

Value = TypeVar("Value")
PROBE_SECONDS = 4
FAMA_BLISS_COPY = (
    "https://raw.githubusercontent.com/JiaziChen111/IJF_Chen_Hong_Niu_Replication/"
    "ed87273ba952cd52ea03cb57e80633ccaf41eeef/JAE_Data/Data/UnsmFB_70-09.txt"
)
PROXY_LOGIN = "the proxy wants a login (status 407); set HTTPS_PROXY and HTTP_PROXY to http://USER:PASSWORD@HOST:PORT"


class DownloadError(Exception):
    """A `final` error will not go away by asking again; `wait` is the pause that the server asked for."""

    def __init__(self, message: str, final: bool = False, wait: float = 0) -> None:
        super().__init__(message)
        self.final, self.wait = final, wait


class _SilenceError(DownloadError):
    """The host did not answer in time."""


@dataclass(frozen=True)
class Publishers:
    """The addresses, and how patiently to treat them. A BIS reply can take half a minute.

    `patience` bounds one download in seconds, with all its tries and pauses. `verdicts` holds, for each host that
    was asked, why it cannot be used, or None; so a host that is down costs its wait once, not once a series.
    """

    fred: str = "https://fred.stlouisfed.org/graph/fredgraph.csv"
    bis: str = "https://stats.bis.org/api/v2/data/dataflow/BIS"
    bis_bulk: str = "https://data.bis.org/static/bulk"
    yahoo: str = "https://query2.finance.yahoo.com"
    fama_bliss: str = "http://qed.econ.queensu.ca/jae/2014-v29.5/van_dijk-et-al/dkww-data.zip"
    fama_bliss_copy: str = FAMA_BLISS_COPY
    timeout: tuple[float, float] = (10, 40)
    pauses: tuple[float, ...] = (2, 6, 18)
    patience: float = 90
    verdicts: dict[str, DownloadError | None] = field(default_factory=dict, init=False)
    archives: dict[str, bytes] = field(default_factory=dict, init=False)


def offline() -> bool:
    return os.environ.get("HETCOINT_OFFLINE", "").lower() not in ("", "0", "false", "no")


def _explained(cause: Exception) -> DownloadError:
    """Each client library has its own errors, and all mean "no data"."""
    text = " ".join(str(cause).split())
    if isinstance(cause, DownloadError):
        return cause
    if isinstance(cause, requests.exceptions.SSLError) and "CERTIFICATE_VERIFY_FAILED" in text:
        remedy = "if your network inspects traffic, set REQUESTS_CA_BUNDLE and CURL_CA_BUNDLE to its certificate file"
        return DownloadError(f"its certificate cannot be verified; {remedy}", final=True)
    if isinstance(cause, requests.exceptions.ProxyError):
        if "failed: 407" in text:
            return DownloadError(PROXY_LOGIN, final=True)
        return DownloadError("the proxy does not connect to it; check HTTPS_PROXY and HTTP_PROXY")
    if isinstance(cause, requests.ConnectTimeout) or "NewConnectionError" in text or "NameResolutionError" in text:
        return DownloadError("no connection can be made; check the network")
    if isinstance(cause, requests.Timeout):
        return _SilenceError("it timed out")
    return DownloadError(f"{type(cause).__name__}: {text[:300]}")


def _within(seconds: float, attempt: Callable[[], Value]) -> Value:
    """A thread bounds what no time-out does: a name look-up, and a reply that trickles."""
    outcomes: queue.Queue[Any] = queue.Queue()

    def run() -> None:
        try:
            outcomes.put(attempt())
        except Exception as cause:
            outcomes.put(_explained(cause))

    threading.Thread(target=run, daemon=True).start()
    try:
        outcome = outcomes.get(timeout=seconds)
    except queue.Empty:
        raise _SilenceError("it timed out") from None
    if isinstance(outcome, DownloadError):
        raise outcome
    return outcome


def _with_retries(attempt: Callable[[], Value], pauses: Sequence[float], patience: float) -> Value:
    deadline = time.monotonic() + patience
    for pause in pauses:
        try:
            return _within(max(deadline - time.monotonic(), 0), attempt)
        except DownloadError as error:
            if error.final or time.monotonic() + max(pause, error.wait) >= deadline:
                raise
            time.sleep(max(pause, error.wait))
    return _within(max(deadline - time.monotonic(), 0), attempt)


def _probe(host: str) -> None:
    """Whether there is a way to the host at all, which is much quicker to learn than that a download fails."""
    try:
        if requests.head(host, timeout=PROBE_SECONDS).status_code == 407:
            raise DownloadError(PROXY_LOGIN, final=True)
    except requests.ReadTimeout:
        pass  # connected, but slow


def download(address: str, attempt: Callable[[], Value], publishers: Publishers) -> Value:
    """Call a client of `address` until it succeeds, fails for good, or has used up the patience."""
    host, verdicts = "/".join(address.split("/")[:3]), publishers.verdicts
    if host not in verdicts:
        pauses = [pause / 2 for pause in publishers.pauses[:2]]
        try:
            _with_retries(lambda: _probe(host), pauses, sum(pauses) + (PROBE_SECONDS + 1) * (len(pauses) + 1))
            verdicts[host] = None
        except DownloadError as error:
            verdicts[host] = error
    if verdict := verdicts[host]:
        raise verdict
    try:
        return _with_retries(attempt, publishers.pauses, publishers.patience)
    except _SilenceError as error:
        verdicts[host] = error
        raise


def _check_reply(response: Any, **_: Any) -> None:
    if response.is_redirect:
        return
    status, content = response.status_code, response.content
    if status != 200:
        wait = response.headers.get("Retry-After", "")
        final = 400 <= status < 500 and status not in (408, 429)
        raise DownloadError(f"the server answered with status {status}", final, float(wait) if wait.isdigit() else 0)
    if content.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"<"):
        raise DownloadError("the server sent a web page instead of data")
    # Without a stated length, only the last line's ending shows that a table is whole.
    framed = "Content-Length" in response.headers or "Transfer-Encoding" in response.headers
    if not content or not (framed or content.startswith(b"PK") or content.endswith(b"\n")):
        raise DownloadError("the reply was cut off")


def checked_session() -> Any:
    """It keeps the library's own User-Agent: FRED is reported to leave unfamiliar ones without an answer."""
    session = requests.Session()
    session.hooks["response"].append(_check_reply)
    return session


def get(url: str, publishers: Publishers) -> bytes:
    with checked_session() as session:
        return bytes(session.get(url, timeout=publishers.timeout).content)
