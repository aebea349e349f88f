"""Cut a study's sample from its raw data, and apply its transformation and its policy on gaps."""

from typing import TYPE_CHECKING

import pandas as pd

from hetcoint._data.gaps import close_gaps
from hetcoint._data.sample import row_label, select_rows
from hetcoint._data.selection import select_sample
from hetcoint.files._atomic import write_text
from hetcoint.replication.job import job, read_json, write_result
from hetcoint.replication.sources.datasets import published_dataset
from hetcoint.replication.sources.fetch import checksum, frame_text, read_frame
from hetcoint.replication.study import columns_of, series_and_exog

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    study, record, frame = (
        snakemake.params.settings,
        read_json(snakemake.input.record),
        read_frame(snakemake.input.table),
    )
    dataset, notes = published_dataset(study["data"]), list(record["notes"])
    if dataset and dataset.derived:
        frame = pd.DataFrame({name: derive(frame) for name, derive in dataset.derived.items()})
    if not record["stand_in"]:  # a stand-in covers other years, and is used whole
        frame = select_rows(frame, study["start"], study["end"])
    columns, exog = series_and_exog(study, list(frame))
    frame = dataset.on_common_days(frame[columns + exog], notes) if dataset else frame[columns + exog]
    frame = close_gaps(frame, study["gaps"], notes)
    series = select_sample(frame, columns=columns, log=study["log"])
    text = frame_text(series.join(frame[exog]))
    write_text(snakemake.output.series, text)
    description = {
        "title": study["title"],
        "stand_in": record["stand_in"],
        "sources": list(dict.fromkeys(origin["source"] for origin in record["sources"])),
        "notes": ([study["note"]] if study["note"] and not record["stand_in"] else []) + notes,
        "log": study["log"],
        "span": [row_label(series.index, position) for position in (0, -1)],
        "sha256": checksum(text),
    }
    write_result(snakemake.output.result, description | {"series": columns_of(series)})
