"""Downloading with time-outs, back-off, and a check that the reply is a whole table."""

import os
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

import requests

from hetcoint import __version__

Value = TypeVar("Value")
PROBE_SECONDS = 4
LONGEST_PAUSE = 60
FAMA_BLISS_COPY = (
    "https://raw.githubusercontent.com/JiaziChen111/IJF_Chen_Hong_Niu_Replication/"
    "ed87273ba952cd52ea03cb57e80633ccaf41eeef/JAE_Data/Data/UnsmFB_70-09.txt"
)


@dataclass(frozen=True)
class Publishers:
    """The addresses, and how patiently to treat them. A BIS reply can take half a minute."""

    fred: str = "https://fred.stlouisfed.org/graph/fredgraph.csv"
    bis: str = "https://stats.bis.org/api/v2/data/dataflow/BIS"
    yahoo: str = "https://query2.finance.yahoo.com"
    fama_bliss: str = "http://qed.econ.queensu.ca/jae/2014-v29.5/van_dijk-et-al/dkww-data.zip"
    fama_bliss_copy: str = FAMA_BLISS_COPY
    timeout: tuple[float, float] = (10, 90)
    pauses: tuple[float, ...] = (2, 6, 18)


class DownloadError(Exception):
    """A `final` error will not go away by asking again; `wait` is the pause that the server asked for."""

    def __init__(self, message: str, final: bool = False, wait: float = 0) -> None:
        super().__init__(message)
        self.final, self.wait = final, wait


def offline() -> bool:
    return os.environ.get("HETCOINT_OFFLINE", "").lower() not in ("", "0", "false", "no")


def reachable(url: str) -> bool:
    return _answers("/".join(url.split("/")[:3]))


@cache
def _answers(host: str) -> bool:
    """Whether the host answers at all. The thread bounds the wait for a name look-up, which has no time-out."""
    answered = threading.Event()

    def probe() -> None:
        try:
            requests.head(host, timeout=PROBE_SECONDS)
        except requests.ReadTimeout:
            pass  # connected, but slow
        except requests.RequestException:
            return
        answered.set()

    thread = threading.Thread(target=probe, daemon=True)
    thread.start()
    thread.join(PROBE_SECONDS + 1)
    return answered.is_set()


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
    session = requests.Session()
    session.headers["User-Agent"] = f"{session.headers['User-Agent']} hetcoint/{__version__}"
    session.hooks["response"].append(_check_reply)
    return session


def get(url: str, publishers: Publishers) -> bytes:
    with checked_session() as session:
        return bytes(session.get(url, timeout=publishers.timeout).content)


def with_retries(attempt: Callable[[], Value], publishers: Publishers) -> Value:
    pauses = list(publishers.pauses)
    while True:
        try:
            return attempt()
        except Exception as cause:  # each client library has its own errors, and all mean "no data"
            described = f"{type(cause).__name__}: {' '.join(str(cause).split())[:300]}"
            error = cause if isinstance(cause, DownloadError) else DownloadError(described)
            if error.final or not pauses:
                raise error from None
            time.sleep(min(max(pauses.pop(0), error.wait), LONGEST_PAUSE))
