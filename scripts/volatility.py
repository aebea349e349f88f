"""Estimate each of the study's volatility paths."""

from typing import TYPE_CHECKING

from hetcoint import estimate_volatility
from hetcoint.replication.job import job, write_result
from hetcoint.replication.study import StudyJob, columns_of, volatility_keywords

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    study, runs = StudyJob.of(snakemake), {}
    for label, run in study.settings["volatility"].items():
        result = estimate_volatility(study.frame, **study.model(), **volatility_keywords(run))
        paths = {name: columns_of(getattr(result, name)) for name in ("volatilities", "correlations")}
        runs[label] = result.to_dict() | paths | {"keywords": run}
    shared = {"residuals": columns_of(result.residuals), "profiles": columns_of(result.variance_profiles)}
    write_result(snakemake.output[0], {"runs": runs, **shared})
