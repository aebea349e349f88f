"""Forecast with the study's first estimated model, and judge its forecasts from earlier dates."""

from typing import TYPE_CHECKING, Any

from hetcoint import fit_vecm
from hetcoint.replication.job import job, write_result
from hetcoint.replication.study import StudyJob, columns_of, if_possible

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

EVALUATION_DRAWS = 199

with job(snakemake):
    study = StudyJob.of(snakemake)
    fit, options = (
        fit_vecm(study.frame, **study.first_estimate()),
        {"steps": study.settings["steps"], **study.intervals()},
    )

    def with_fan() -> dict[str, Any]:
        result = fit.forecast(**options)
        return result.to_dict() | {"dates": result._dates(), "path": columns_of(result.mean), "fan": result._fan}

    fewer = options | {"draws": min(options["draws"], EVALUATION_DRAWS)}
    evaluation = if_possible(lambda: fit.evaluate_forecasts(**fewer).to_dict())
    write_result(snakemake.output[0], {"forecast": if_possible(with_fan), "evaluation": evaluation})
