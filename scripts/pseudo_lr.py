"""Johansen's rank tests, with each of the study's ways to get p-values."""

from typing import TYPE_CHECKING

from hetcoint import rank_test
from hetcoint.replication.job import job, write_result
from hetcoint.replication.settings import is_asymptotic
from hetcoint.replication.study import StudyJob

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    study = StudyJob.of(snakemake)
    shared = study.model() | study.simulation() | study.resampling({})
    wanted = study.settings["pseudo_lr"]
    if shared["breaks"] and shared["deterministic"] in ("constant", "trend"):  # these have no limit to simulate
        wanted = {label: run for label, run in wanted.items() if not is_asymptotic(run)} or wanted
    runs = {
        label: rank_test(study.frame, **shared | study.with_volatility(run)).to_dict() for label, run in wanted.items()
    }
    write_result(snakemake.output[0], {"runs": runs})
