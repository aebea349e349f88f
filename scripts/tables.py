"""Write one set of tables, as LaTeX and CSV."""

from pathlib import Path
from typing import TYPE_CHECKING

from hetcoint.files._atomic import write_text
from hetcoint.replication.exhibits.catalogue import groups
from hetcoint.replication.exhibits.results import Results
from hetcoint.replication.job import job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    group = groups(snakemake.config, snakemake.params.vintage)[snakemake.params.group]
    results = Results.load(snakemake.input.results, snakemake.input.published, snakemake.input.stored)
    for path in map(Path, snakemake.output.latex):
        table = group.tables[path.stem](results)
        write_text(path, table.to_latex())
        write_text(path.with_suffix(".csv"), table.to_csv())
