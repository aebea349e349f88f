"""Compare lag orders by the information criteria."""

from typing import TYPE_CHECKING, Any

from hetcoint import select_lags
from hetcoint.replication.job import job, write_result
from hetcoint.replication.study import StudyJob

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    study = StudyJob.of(snakemake)
    model, wanted = study.model(), study.settings["lags"]
    used = model.pop("lags")
    criterion: Any = wanted if wanted in ("hq", "aic") else "bic"
    result = select_lags(study.frame, criterion=criterion, max_lags=study.settings["max_lags"], **model)
    write_result(snakemake.output[0], result.to_dict() | {"used": used})
