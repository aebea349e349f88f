"""Repeat the rank tests as the sample's end moves forward, with the library's default bootstraps."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from hetcoint import InputError, rank_test
from hetcoint._data.events import row_labels, row_positions
from hetcoint.replication.job import job, log, write_result
from hetcoint.replication.study import StudyJob, columns_of

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

ENDS, SHORTEST_SHARE, MOST_DRAWS = 24, 0.1, 399

with job(snakemake):
    study = StudyJob.of(snakemake)
    shared = study.model() | study.simulation()
    shared["draws"] = min(shared["draws"], MOST_DRAWS)
    lengths = np.unique(np.linspace(SHORTEST_SHARE * len(study.frame), len(study.frame), ENDS).round().astype(int))
    events = {name: row_positions(study.frame.index, shared[name], name) for name in ("breaks", "outliers")}
    paths = {}
    for statistic in ("plr", "alr"):
        pvalues = {}
        for length in lengths:
            run: dict[str, Any] = {"statistic": statistic} | study.resampling({"statistic": statistic})
            run |= {
                name: row_labels(study.frame.index, [row for row in rows if row < length])
                for name, rows in events.items()
            }
            try:
                result = rank_test(study.frame[:length], bandwidth="scaled-cv", **shared | run)
            except InputError as error:
                if length == lengths[-1]:
                    raise
                log.info("Skipped the first %d rows: %s", length, error)
                continue
            pvalues[study.frame.index[length - 1]] = {str(test.r): test.pvalue for test in result.tests}
        paths[statistic] = columns_of(pd.DataFrame.from_dict(pvalues, orient="index"))
    write_result(snakemake.output[0], {"paths": paths, "paper_end": study.settings["paper_end"], **shared})
