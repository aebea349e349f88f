"""Put one data set in data/raw, with a record of its source, date, span and checksum."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from hetcoint.replication.job import job
from hetcoint.replication.sources.datasets import published_dataset
from hetcoint.replication.sources.fetch import fetch_own, fetch_published, search_folders

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    name, data, config = snakemake.wildcards.dataset, snakemake.params.data, snakemake.config
    outputs = Path(snakemake.output.table), Path(snakemake.output.record)
    if dataset := published_dataset(data):
        folders = search_folders(config["mirror"])
        fetch_published(
            name, dataset, outputs, folders, strict=snakemake.params.strict, refresh="HETCOINT_REFRESH" in os.environ
        )
    else:
        fetch_own(name, data, outputs)
