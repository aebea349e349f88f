"""Test the null of cointegration, by the point optimal test and by Shin's."""

from typing import TYPE_CHECKING, Any

from hetcoint import null_test
from hetcoint._options import null_case
from hetcoint.replication.job import job, write_result
from hetcoint.replication.study import StudyJob

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake


def _own(run: dict[str, Any]) -> dict[str, Any]:
    """The printed form is the paper's regression, with no dummies."""
    return ({"breaks": None, "outliers": None} if run.get("form") == "printed" else {}) | run


with job(snakemake):
    study = StudyJob.of(snakemake)
    model = study.model()
    shared = {
        "columns": study.series,
        "deterministic": null_case(model["deterministic"]),
        **study.simulation(),
        **{name: model[name] for name in ("breaks", "outliers")},
    }
    if study.earlier["model"]["automatic"] and any(
        (check["name"], check["verdict"]) == ("changing variance", "caution")
        for check in study.earlier["model"]["checks"]
    ):
        shared["bootstrap"] = "wild"
    runs = {
        f"{label} {statistic}": null_test(study.frame, statistic=statistic, **shared | _own(run)).to_dict()
        for label, run in study.settings["null_tests"].items()
        for statistic in ("point-optimal", "shin")
    }
    write_result(snakemake.output[0], {"runs": runs})
