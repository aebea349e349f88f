"""Test the residuals for autocorrelation and for changing variance."""

from typing import TYPE_CHECKING

from hetcoint import autocorrelation_test, variance_test
from hetcoint.replication.job import job, write_result
from hetcoint.replication.study import StudyJob

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    study = StudyJob.of(snakemake)
    shared = study.model() | study.simulation()
    runs = {f"order{order}": autocorrelation_test(study.frame, order=order, **shared).to_dict() for order in (1, 2)}
    write_result(snakemake.output[0], {"runs": runs | {"variance": variance_test(study.frame, **shared).to_dict()}})
