"""Draw one set of figures, as PDF and PNG."""

from pathlib import Path
from typing import TYPE_CHECKING

from hetcoint.replication.exhibits.catalogue import groups
from hetcoint.replication.exhibits.drawing import save, stamp
from hetcoint.replication.exhibits.results import Results
from hetcoint.replication.job import job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    group = groups(snakemake.config, snakemake.params.vintage)[snakemake.params.group]
    results = Results.load(snakemake.input.results)
    for path in map(Path, snakemake.output.pdf):
        _, draw = group.figures[path.stem]
        save(stamp(draw(results), results.stand_in_notes(*group.studies)), path)
