"""Estimate the study's models, and test its hypotheses on alpha and beta."""

from typing import TYPE_CHECKING

from hetcoint import fit_vecm, restriction_test
from hetcoint.replication.job import job, write_result
from hetcoint.replication.study import StudyJob, columns_of

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    study, estimates = StudyJob.of(snakemake), {}
    for label, run in study.settings["estimates"].items():
        fit = fit_vecm(study.frame, **study.estimate(run))
        estimates[label] = fit.to_dict() | {"equilibrium_errors": columns_of(fit.equilibrium_errors)}
    shared = study.model() | study.simulation()
    tests = study.run_each(
        "hypotheses",
        lambda run: restriction_test(
            study.frame, **shared | study.resampling(run) | study.with_volatility(run) | study.relations(run)
        ),
    )
    write_result(snakemake.output[0], {"estimates": estimates, "runs": tests})
