"""Settle the study's model by the rules of `analyse`, check it, and see how the rank depends on it."""

from typing import TYPE_CHECKING

from hetcoint._analysis.cures import cured_model, open_cures
from hetcoint._analysis.sensitivity import sensitivity
from hetcoint._analysis.verdict import reach_verdict
from hetcoint._bootstrap.plan import Plan
from hetcoint._model.options import ModelOptions
from hetcoint._volatility.options import PathOptions
from hetcoint.replication.job import job, write_result
from hetcoint.replication.study import MODEL_KEYS, StudyJob

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

MOST_DRAWS = 999

with job(snakemake):
    study = StudyJob.of(snakemake)
    settings = study.settings
    options = ModelOptions(max_lags=settings["max_lags"], exog=settings["exog"], **{k: settings[k] for k in MODEL_KEYS})
    plan = Plan.checked(
        "wild", min(settings["draws"], MOST_DRAWS), settings["seed"], settings["level"], "gaussian", None
    )
    verdict = reach_verdict(cured_model(study.frame, options), options, plan, PathOptions("scaled-cv"))
    model, checks = verdict.model, verdict.checks_in_full()
    content = {
        "automatic": bool(model.choices or open_cures(options)),
        "verdict": {"rank": verdict.rank, "conclusion": verdict.conclusion, "method": verdict.test.method},
        "sensitivity": sensitivity(model, verdict.test, plan),
    }
    write_result(snakemake.output[0], checks.to_dict() | content)
