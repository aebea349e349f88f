"""Compare lag orders, and settle the one that the study's other steps use."""

from typing import TYPE_CHECKING, Any

from hetcoint import select_lags
from hetcoint.replication.job import job, write_result
from hetcoint.replication.study import StudyJob

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    study = StudyJob.of(snakemake)
    wanted = study.settings["lags"]
    criterion: Any = wanted if isinstance(wanted, str) else "bic"
    result = select_lags(study.frame, criterion=criterion, max_lags=study.settings["max_lags"], **study.model())
    write_result(snakemake.output[0], result.to_dict() | {"used": result.lags if wanted == criterion else wanted})
