"""For each publisher: the files in which its data may have been saved, and how to download them."""

import hashlib
import io
import tempfile
import zipfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from hetcoint._errors import InputError, naming
from hetcoint.files._reader import read_unchecked
from hetcoint.replication.sources.bis import read_bis
from hetcoint.replication.sources.network import DownloadError, Publishers, checked_session, get

MATURITIES = ("3", "12", "36", "60", "120")
# Of the five yields in thousandths: the archive's copy has other line ends, so bytes cannot be compared.
FAMA_BLISS_CHECKSUM = "2b9254093d87d68f08448375a717591523e6bef3e2a4fc7adeff4ce8d7083e02"
Reader = Callable[[Path], pd.DataFrame]


@dataclass(frozen=True)
class Part:
    """Columns that come from one place. `files` maps each accepted file name to its source and its reader;
    `downloads` maps a field of `Publishers` to its source and its client. Both are in order of preference."""

    columns: tuple[str, ...]
    files: Mapping[str, tuple[str, Reader]]
    downloads: Mapping[str, tuple[str, Callable[[Publishers], pd.DataFrame]]]


def _read_table(path: Path, columns: list[str] | None = None) -> pd.DataFrame:
    return read_unchecked([path], columns=columns)[0]


def _download_fred(series: str, publishers: Publishers) -> pd.DataFrame:
    from pandas_datareader.fred import FredReader

    reader = type("Reader", (FredReader,), {"url": publishers.fred})
    # Without a start it returns five years; its own retries have no back-off.
    options = {"start": "1800-01-01", "retry_count": 0, "timeout": publishers.timeout, "session": checked_session()}
    return reader(series, **options).read()


def fred(series: str, column: str | None = None) -> Part:
    source = f"FRED series {series}"
    return Part(
        (column or series,),
        {f"{series}.csv": (source, _read_table)},
        {"fred": (source, partial(_download_fred, series))},
    )


def _download_yahoo(ticker: str, publishers: Publishers) -> pd.DataFrame:
    import yfinance

    # It remembers every reply about a ticker's time zone, a failed one too, which would defeat each retry.
    yfinance.data.YfData.cache_get.cache_clear()
    closes = yfinance.Ticker(ticker).history(start="1985-10-01", auto_adjust=False, timeout=publishers.timeout[1])
    if closes.empty:
        raise DownloadError("Yahoo returned no rows")
    closes = closes[["Close"]].set_axis(closes.index.tz_localize(None).normalize())
    return closes[closes.index < pd.Timestamp.now(tz="America/New_York").tz_localize(None).normalize()]  # not today's


def yahoo(ticker: str, column: str, fred_series: str, fred_is_whole: bool = True) -> Part:
    """A FRED series that is not whole can continue a stored one, but is no file to start from."""
    source = f"Yahoo Finance closes of {ticker}"
    files: dict[str, tuple[str, Reader]] = {
        f"yfinance_{column}.csv": (source, _read_table),
        f"yahoo_{column}.csv": (source, _read_table),
        f"stooq_{column.lower()}.csv": (f"Stooq closes of {column}", _read_table),
    }
    backup = fred(fred_series, column)
    files |= backup.files if fred_is_whole else {}
    return Part((column,), files, {"yahoo": (source, partial(_download_yahoo, ticker)), **backup.downloads})


def _checked_yields(frame: pd.DataFrame) -> pd.DataFrame:
    thousandths = np.rint(frame.to_numpy() * 1000).astype("<i8")
    if hashlib.sha256(thousandths.tobytes()).hexdigest() != FAMA_BLISS_CHECKSUM:
        raise InputError("these are not the papers' Fama-Bliss yields: the checksum of the values differs")
    return frame


def _read_fama_bliss(path: Path) -> pd.DataFrame:
    frame = _read_table(path, list(MATURITIES))
    with naming(path):
        return _checked_yields(frame)


def _download_fama_bliss(address: str, publishers: Publishers) -> pd.DataFrame:
    content = get(getattr(publishers, address), publishers)
    if content.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        members = [name for name in archive.namelist() if name.lower().endswith("unsmfb_70-09.txt")]
        if not members:
            raise DownloadError("the archive has no UnsmFB_70-09.txt", final=True)
        content = archive.read(members[0])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "UnsmFB_70-09.txt")
        path.write_bytes(content)
        return _read_fama_bliss(path)


def fama_bliss() -> Part:
    source = (
        "Unsmoothed Fama-Bliss yields (CRSP), from the data archive of van Dijk, Koopman, van der Wel and Wright (2014)"
    )
    return Part(
        tuple(f"y{months}" for months in MATURITIES),
        {"UnsmFB_70-09.txt": (source, _read_fama_bliss)},
        {address: (source, partial(_download_fama_bliss, address)) for address in ("fama_bliss", "fama_bliss_copy")},
    )


def _read_bis(key: Mapping[str, str], path: Path) -> pd.DataFrame:
    with naming(path), path.open("rb") as file:
        return read_bis(file, key)


def _bis(flow: str, key: Mapping[str, str], column: str, other_files: Mapping[str, str]) -> Part:
    name = ".".join(key.values())

    def from_api(publishers: Publishers) -> pd.DataFrame:
        reply = get(f"{publishers.bis}/{flow}/1.0/{name}?format=csv&startPeriod=1968-01", publishers)
        return read_bis(io.BytesIO(reply), key)

    def from_bulk_file(publishers: Publishers) -> pd.DataFrame:
        archive = publishers.archives.get(flow) or get(f"{publishers.bis_bulk}/{flow}_csv_col.zip", publishers)
        frame = read_bis(io.BytesIO(archive), key)
        publishers.archives[flow] = archive  # it holds the other countries too
        return frame

    source = f"BIS {flow} series {name}"
    bulk_files = [f"{flow}_csv_{layout}.{suffix}" for layout in ("col", "flat") for suffix in ("csv", "zip")]
    sources = {**dict.fromkeys(bulk_files, source), **other_files}
    return Part(
        (column,),
        {file: (text, partial(_read_bis, key)) for file, text in sources.items()},
        {"bis": (source, from_api), "bis_bulk": (source, from_bulk_file)},
    )


def bis_prices(area: str, column: str) -> Part:
    return _bis("WS_LONG_CPI", {"FREQ": "M", "REF_AREA": area, "UNIT_MEASURE": "628"}, column, {})


def bis_dollar_rate(area: str, currency: str, column: str) -> Part:
    assembled = {
        "usd_rates_assembled.csv": "Month-end dollar rates assembled from FRED, OECD and IMF data (not BIS data)"
    }
    return _bis("WS_XRU", {"FREQ": "M", "REF_AREA": area, "CURRENCY": currency, "COLLECTION": "E"}, column, assembled)
