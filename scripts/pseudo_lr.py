"""Johansen's rank tests, with each of the study's ways to get p-values."""

from typing import TYPE_CHECKING

from hetcoint import rank_test
from hetcoint.replication.job import job, write_result
from hetcoint.replication.study import StudyJob

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    study = StudyJob.of(snakemake)
    shared = study.model() | study.simulation()
    runs = study.run_each("pseudo_lr", lambda run: rank_test(study.frame, **shared | study.with_volatility(run)))
    write_result(snakemake.output[0], {"runs": runs})
