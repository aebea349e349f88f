"""Write the page of the docs, with its figures, that reports one of our own experiments."""

from pathlib import Path
from typing import TYPE_CHECKING

from hetcoint.files._atomic import replacing, write_text
from hetcoint.replication.exhibits.evidence import PAGES
from hetcoint.replication.exhibits.markdown import markdown
from hetcoint.replication.exhibits.results import Results
from hetcoint.replication.job import job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    page, results = PAGES[snakemake.params.experiment], Results.load(snakemake.input.results)
    write_text(
        snakemake.output.page, "\n".join([page.introduction, *(markdown(table(results)) for table in page.tables)])
    )
    for source, target in zip(snakemake.input.figures, snakemake.output.figures, strict=True):
        with replacing(target) as scratch:
            scratch.write_bytes(Path(source).read_bytes())
