"""Fit the smooth-transition model, and test linearity and the study's hypotheses within it."""

from typing import TYPE_CHECKING

from hetcoint import linearity_test, nonlinear_test
from hetcoint.replication.job import job, write_result
from hetcoint.replication.study import StudyJob

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    study = StudyJob.of(snakemake)
    shared = study.model() | study.simulation() | {"draws": study.settings["nonlinear_draws"]}
    linearity = {
        label: linearity_test(study.frame, **shared | run | study.relations(run))
        for label, run in study.settings["linearity_tests"].items()
    }
    runs = {label: result.to_dict() for label, result in linearity.items()}
    runs |= study.run_each(
        "nonlinear_tests", lambda run: nonlinear_test(study.frame, **shared | run | study.relations(run))
    )
    curves = next(iter(linearity.values())).fit.adjustment.to_dict("list")
    write_result(snakemake.output[0], {"runs": runs, "adjustment": curves})
