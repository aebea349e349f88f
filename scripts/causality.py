"""Test whether each series helps to predict the others."""

from typing import TYPE_CHECKING, Any

from hetcoint import causality_test
from hetcoint.replication.job import job, write_result
from hetcoint.replication.study import StudyJob, if_possible

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    study = StudyJob.of(snakemake)
    shared = study.model() | study.later_tests()

    def each() -> dict[str, Any]:
        return {"tests": [causality_test(study.frame, cause=[name], **shared).to_dict() for name in study.series]}

    write_result(snakemake.output[0], if_possible(each))
