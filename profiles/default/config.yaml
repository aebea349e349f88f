# Snakemake reads this by itself, from beside the Snakefile.
cores: all
# A chunk that was running when the workflow was killed is run again.
rerun-incomplete: true
# Inputs up to this size are compared by content, so that a rewrite without a change reruns nothing.
max-checksum-file-size: 100MB
scheduler: greedy
