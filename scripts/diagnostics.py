"""Test the residuals for autocorrelation, for changing variance, and for ARCH beyond it."""

from contextlib import suppress
from typing import TYPE_CHECKING

from hetcoint import InputError, arch_test, autocorrelation_test, variance_test
from hetcoint.replication.job import job, write_result
from hetcoint.replication.study import StudyJob

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    study = StudyJob.of(snakemake)
    shared = study.model() | study.simulation()
    runs = {f"order{order}": autocorrelation_test(study.frame, order=order, **shared).to_dict() for order in (1, 2)}
    runs["variance"] = variance_test(study.frame, **shared).to_dict()
    with suppress(InputError):  # the shortest samples allow the other tests, and not this one
        runs["arch"] = arch_test(study.frame, **shared).to_dict()
    write_result(snakemake.output[0], {"runs": runs})
