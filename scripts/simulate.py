"""Run one chunk of an experiment: a range of replications of every design."""

from typing import TYPE_CHECKING

from hetcoint.replication.job import job
from hetcoint.replication.simulations.chunks import report_progress, run_chunk

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    name, draws = snakemake.wildcards.experiment, int(snakemake.wildcards.draws)
    replications = range(int(snakemake.wildcards.first), int(snakemake.wildcards.stop))
    run_chunk(snakemake.output[0], name, replications, draws, snakemake.params.seed)
    report_progress(name, snakemake.config)
