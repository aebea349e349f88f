"""Test the null of cointegration, by the point optimal test and by Shin's."""

from typing import TYPE_CHECKING

from hetcoint import null_test
from hetcoint._options import null_case
from hetcoint.replication.job import job, write_result
from hetcoint.replication.study import StudyJob

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    study = StudyJob.of(snakemake)
    shared = {
        "columns": study.series,
        "deterministic": null_case(study.settings["deterministic"]),
        "level": study.settings["level"],
    }
    runs = {
        f"{label} {statistic}": null_test(study.frame, statistic=statistic, **shared | run).to_dict()
        for label, run in study.settings["null_tests"].items()
        for statistic in ("point-optimal", "shin")
    }
    write_result(snakemake.output[0], {"runs": runs})
