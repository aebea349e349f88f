"""Impulse responses and variance decompositions of the study's first estimated model."""

from typing import TYPE_CHECKING

from hetcoint import fit_vecm
from hetcoint.replication.job import job, write_result
from hetcoint.replication.study import StudyJob, if_possible

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    study = StudyJob.of(snakemake)
    fit, options = (
        fit_vecm(study.frame, **study.first_estimate()),
        {"horizon": study.settings["horizon"], **study.intervals()},
    )
    content = {
        "responses": if_possible(lambda: fit.impulse_responses(**options).to_dict()),
        "decomposition": if_possible(lambda: fit.variance_decomposition(**options).to_dict()),
    }
    write_result(snakemake.output[0], content)
