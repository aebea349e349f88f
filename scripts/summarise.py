"""Turn an experiment's chunks into rejection rates."""

from typing import TYPE_CHECKING

from hetcoint.replication.job import job, write_result
from hetcoint.replication.simulations.chunks import experiment, read_chunks
from hetcoint.replication.simulations.rates import summarise

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    name, size = snakemake.wildcards.experiment, snakemake.params.size
    records = read_chunks(snakemake.input.chunks)
    about = {"scale": snakemake.wildcards.scale, "seed": snakemake.params.seed, **size}
    write_result(snakemake.output[0], about | {"cells": summarise(experiment(name), records, size["draws"])})
