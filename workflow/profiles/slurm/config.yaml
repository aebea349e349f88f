# snakemake --profile workflow/profiles/slurm; see docs/clusters.md.
executor: slurm
jobs: 100
local-cores: 2
latency-wait: 60
retries: 1
default-resources:
  mem_mb: 2000
  runtime: 30
  # slurm_account: your-account
  # slurm_partition: your-partition
