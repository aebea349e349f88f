"""Filling data/raw: from a local folder, else from the publisher, else with a stand-in."""

import datetime
import hashlib
import json
import logging
import os
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from hetcoint._data.frequency import common_frequency
from hetcoint._data.sample import row_label
from hetcoint._errors import InputError, naming
from hetcoint._present.result import FORMAT
from hetcoint.files._atomic import write_text
from hetcoint.files._reader import read_unchecked
from hetcoint.replication.sources.datasets import Dataset, published_dataset
from hetcoint.replication.sources.merge import merged
from hetcoint.replication.sources.network import DownloadError, Publishers, download, offline
from hetcoint.replication.sources.providers import Part

LOCAL_FOLDER = Path("data/local")
FEWEST_ROWS = 10
log = logging.getLogger("hetcoint")


class Stored(NamedTuple):
    frame: pd.DataFrame
    record: dict[str, Any]


def search_folders(mirror: str | None) -> list[Path]:
    mirror = os.environ.get("HETCOINT_MIRROR") or mirror
    if mirror and not Path(mirror).is_dir():
        raise InputError(f"the mirror {mirror} is not a folder; correct or unset HETCOINT_MIRROR (or the key mirror)")
    return [LOCAL_FOLDER, *([Path(mirror)] if mirror else [])]


def local_file(part: Part, folders: Sequence[Path]) -> Path | None:
    return next((folder / name for folder in folders for name in part.files if (folder / name).is_file()), None)


def read_frame(path: str | Path) -> pd.DataFrame:
    """A file that `frame_text` wrote."""
    frame = pd.read_csv(path, index_col=0, dtype=str, encoding="utf-8").astype(float)  # exact to the last bit
    return frame.set_axis(pd.to_datetime(frame.index) if frame.index.name == "date" else frame.index.astype(int))


def frame_text(frame: pd.DataFrame) -> str:
    label = "date" if isinstance(frame.index, pd.DatetimeIndex) else "row"
    return str(frame.to_csv(index_label=label, lineterminator="\n"))


def checksum(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def load(table: Path, record: Path) -> Stored | None:
    """What an earlier run stored, if it is there and whole."""
    try:
        content = json.loads(record.read_text(encoding="utf-8"))
        whole = content["sha256"] == checksum(table.read_text(encoding="utf-8"))
    except (OSError, ValueError, KeyError):
        return None
    return Stored(read_frame(table), content) if whole else None


def store(table: Path, record: Path, frame: pd.DataFrame, details: dict[str, Any]) -> None:
    """Unchanged data keep their date of retrieval, so that nothing reruns."""
    text, earlier = frame_text(frame), load(table, record)
    span = [row_label(frame.index, position) for position in (0, -1)]
    content = {"format": FORMAT, **details, "span": span, "rows": len(frame), "sha256": checksum(text)}
    same = earlier is not None and earlier.record["sha256"] == content["sha256"]
    content["retrieved"] = earlier.record["retrieved"] if earlier and same else datetime.date.today().isoformat()
    write_text(table, text)
    write_text(record, json.dumps(content, indent=1) + "\n")


def _named(frame: pd.DataFrame, part: Part) -> pd.DataFrame:
    """Raises ValueError unless the frame is dated numbers in the part's columns."""
    if not isinstance(frame.index, pd.DatetimeIndex) or frame.index.hasnans or frame.index.has_duplicates:
        raise ValueError("its dates are missing or repeated")
    if frame.shape[1] != len(part.columns):
        raise ValueError(f"it has {frame.shape[1]} series, not {len(part.columns)}")
    frame = frame.astype(float).set_axis(list(part.columns), axis=1).sort_index()
    if len(frame.dropna()) < FEWEST_ROWS or np.isinf(frame.to_numpy()).any():
        raise ValueError("it has too few finite values")
    return frame.loc[frame.first_valid_index() : frame.last_valid_index()]


def _download(
    part: Part, dataset: Dataset, earlier: pd.DataFrame | None, held: list[str], publishers: Publishers
) -> tuple[pd.DataFrame, str]:
    """The series and its sources; `held` are those of the `earlier` one."""
    if offline():
        raise DownloadError("HETCOINT_OFFLINE is set")
    failures, usual = [], next(iter(part.downloads.values()))[0]

    def attempt(source: str, client: Callable[[Publishers], pd.DataFrame]) -> tuple[pd.DataFrame, str]:
        backup = source != usual and held != [source]
        frame, kept = merged(_named(client(publishers), part), earlier, dataset.needed, backup)
        if earlier is not None and frame.index[0] > earlier.index[0]:
            log.warning("%s differs from the stored series, and replaces it although it starts later.", source)
        grown = earlier is None or not backup or len(frame) > len(earlier)
        return frame, "; ".join(dict.fromkeys(held * kept + [source] * (grown or not kept)))

    for name, (source, client) in part.downloads.items():
        address = getattr(publishers, name)
        try:
            return download(address, partial(attempt, source, client), publishers)
        except DownloadError as error:
            failures.append(f"{address.split('/')[2]}: {error}")
    raise DownloadError("; ".join(failures))


def _obtain(
    part: Part, dataset: Dataset, folders: Sequence[Path], stored: Stored | None, refresh: bool, publishers: Publishers
) -> tuple[pd.DataFrame, dict[str, Any]]:
    columns = list(part.columns)
    if path := local_file(part, folders):
        source, read = part.files[path.name]
        frame = read(path)
        try:
            return _named(frame, part), {"columns": columns, "source": source, "via": f"local file {path.name}"}
        except ValueError as error:
            raise InputError(f"{path}: {error}; replace or remove the file") from None
    origins = stored.record["sources"] if stored and not stored.record["stand_in"] else []
    origin = next((each for each in origins if each["columns"] == columns), None)
    earlier = _named(stored.frame[columns], part) if stored and origin else None
    if origin and not refresh:
        return earlier, origin
    try:
        frame, source = _download(part, dataset, earlier, origin["source"].split("; ") if origin else [], publishers)
    except DownloadError as error:
        if not origin:
            raise DownloadError(
                f"{next(iter(part.files))} is in no local folder, and the download failed ({error})"
            ) from None
        log.warning("Could not refresh %s (%s). The old data are kept.", origin["source"], error)
        return earlier, origin
    return frame, {"columns": columns, "source": source, "via": "download"}


def _store_real(name: str, outputs: tuple[Path, Path], obtained: Sequence[tuple[pd.DataFrame, dict[str, Any]]]) -> None:
    frames, origins = zip(*obtained, strict=True)
    with naming(f"the data of {name}"):
        common_frequency([frame.index for frame in frames])
    details = {"name": name, "stand_in": None, "sources": list(origins), "notes": []}
    store(*outputs, pd.concat(frames, axis=1, sort=True), details)


def fetch_published(
    name: str,
    dataset: Dataset,
    outputs: tuple[Path, Path],
    folders: Sequence[Path],
    *,
    strict: bool = False,
    refresh: bool = False,
    publishers: Publishers | None = None,
) -> None:
    stored, publishers, obtained, missing = load(*outputs), publishers or Publishers(), [], []
    for part in dataset.parts:  # all of them, so that the message names every file to save, and no other
        try:
            obtained.append(_obtain(part, dataset, folders, stored, refresh, publishers))
        except DownloadError as error:
            missing.append(str(error))
    if not missing:
        _store_real(name, outputs, obtained)
        return
    cause = "; ".join(missing)
    if strict or dataset.stand_in is None:
        refusal = "strict is set, which refuses a stand-in" if dataset.stand_in else "there is no stand-in"
        raise InputError(f"no data for {name}: {cause}, and {refusal}. Save the file in {LOCAL_FOLDER}")
    description = dataset.stand_in.description
    log.warning("STAND-IN DATA for %s: %s. Using %s instead.", name, cause, description)
    sources = [{"columns": dataset.raw_columns, "source": description, "via": "PyPI package"}]
    frame = dataset.stand_in.load().set_axis(dataset.raw_columns, axis=1)
    store(*outputs, frame, {"name": name, "stand_in": description, "sources": sources, "notes": []})


def own_files(data: Mapping[str, Any]) -> list[Path]:
    return [Path(name) for name in np.atleast_1d(data["file"])]


def read_own(data: Mapping[str, Any]) -> tuple[pd.DataFrame, list[str]]:
    return read_unchecked(own_files(data), **{key: value for key, value in data.items() if key != "file"})


def fetch_own(name: str, data: Mapping[str, Any], outputs: tuple[Path, Path]) -> None:
    frame, notes = read_own(data)
    source = {
        "columns": list(frame.columns),
        "source": ", ".join(path.name for path in own_files(data)),
        "via": "own file",
    }
    store(*outputs, frame, {"name": name, "stand_in": None, "sources": [source], "notes": notes})


def local_inputs(data: Any, folders: Sequence[Path]) -> list[Path]:
    """The files on this machine that a study's `data` entry is read from."""
    dataset = published_dataset(data)
    if dataset is None:
        return own_files(data)
    return sorted({path for part in dataset.parts if (path := local_file(part, folders))})


def stand_in_of(record: Path) -> str | None:
    return json.loads(record.read_text(encoding="utf-8"))["stand_in"] if record.exists() else None


def replace_stand_in(
    name: str, data: Any, outputs: tuple[Path, Path], folders: Sequence[Path], publishers: Publishers
) -> str | None:
    """Store the real data in a stand-in's place, or say why they still cannot be had. Only success touches a
    file, so a host that keeps refusing reruns nothing."""
    dataset = published_dataset(data)
    if not (dataset and stand_in_of(outputs[1])):
        return None
    try:
        _store_real(name, outputs, [_obtain(part, dataset, folders, None, False, publishers) for part in dataset.parts])
    except DownloadError as error:
        return str(error)
    return None
