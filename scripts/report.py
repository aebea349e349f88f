"""Gather the scorecard, the exhibits, the provenance and the versions into a page and a document."""

from pathlib import Path
from typing import TYPE_CHECKING

from hetcoint.files._atomic import write_text
from hetcoint.replication.exhibits.catalogue import groups
from hetcoint.replication.exhibits.results import Results
from hetcoint.replication.job import job, read_json
from hetcoint.replication.report import Report

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    results = Results.load(snakemake.input.results, snakemake.input.published, snakemake.input.stored)
    records = [read_json(path) for path in snakemake.input.records]
    vintage = snakemake.wildcards.vintage
    report = Report(vintage, results, groups(snakemake.config, vintage), records)
    write_text(snakemake.output.page, report.page())
    write_text(snakemake.output.document, report.document(Path(snakemake.input.template)))
