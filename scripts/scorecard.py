"""Judge each published number against ours."""

from typing import TYPE_CHECKING, Any

from hetcoint.replication.exhibits.results import Results
from hetcoint.replication.job import job, log, write_result
from hetcoint.replication.scorecard import column_order_evidence, score, totals_in_words

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    results = Results.load(snakemake.input.results, snakemake.input.published, snakemake.input.stored).at_full_scale
    rows = score(results)
    content: dict[str, Any] = {
        "rows": rows,
        "column_order": column_order_evidence(results),
        "notes": results.all_scale_notes(),
    }
    content["repeats"] = len(results.published) - len(rows)
    write_result(snakemake.output[0], content | {"stand_ins": results.stand_in_notes(*results.studies)})
    log.info(totals_in_words(rows))
