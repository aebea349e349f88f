"""Gather the papers' experiments into the file of stored rates."""

from pathlib import Path
from typing import TYPE_CHECKING

from hetcoint.files._atomic import write_text
from hetcoint.replication.job import job, read_json
from hetcoint.replication.stored import stored_text

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    write_text(snakemake.output[0], stored_text({Path(path).stem: read_json(path) for path in snakemake.input}))
