"""Estimate beta recursively in the study's first estimated model, and test that it is constant."""

from typing import TYPE_CHECKING, Any

from hetcoint import fit_vecm
from hetcoint.replication.job import job, write_result
from hetcoint.replication.study import StudyJob, columns_of, if_possible

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    study = StudyJob.of(snakemake)

    def with_paths() -> dict[str, Any]:
        result = fit_vecm(study.frame, **study.first_estimate()).stability(**study.later_tests())
        return result.to_dict() | {
            "path": columns_of(result.path.to_frame()),
            "recursive": columns_of(result.recursive),
        }

    write_result(snakemake.output[0], if_possible(with_paths))
