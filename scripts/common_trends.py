"""The long-run impact, half-lives and price-discovery shares of the study's first estimated model."""

from typing import TYPE_CHECKING

from hetcoint import fit_vecm
from hetcoint.replication.job import job, write_result
from hetcoint.replication.study import StudyJob, if_possible

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    study = StudyJob.of(snakemake)
    fit = fit_vecm(study.frame, **study.first_estimate())
    write_result(snakemake.output[0], if_possible(lambda: fit.common_trends(**study.intervals()).to_dict()))
