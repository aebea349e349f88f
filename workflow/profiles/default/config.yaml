# Snakemake reads this by itself, through the link `profiles` at the top of the repository.
cores: all
# A chunk that was running when the workflow was killed is run again.
rerun-incomplete: true
# Inputs up to this size are compared by content, so that a rewrite without a change reruns nothing.
max-checksum-file-size: 100MB
scheduler: greedy
