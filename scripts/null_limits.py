"""Simulate J05's limit distributions: its Table 1, and the local power behind Figures 1 and 2."""

from typing import TYPE_CHECKING

from hetcoint.replication.job import job, write_result
from hetcoint.replication.simulations.envelope import limit_results

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    case = snakemake.wildcards.case
    write_result(snakemake.output[0], limit_results(case, seed=snakemake.params.seed, **snakemake.params.size))
