# snakemake --profile workflow/profiles/slurm
# Add your slurm_account and slurm_partition under default-resources if the cluster needs them.
executor: slurm
jobs: 100
# The most cores that one job may ask for.
cores: 8
latency-wait: 60

# Timing runs use one thread, and have their node to themselves.
set-threads:
  time_dataset: 1
  time_model: 1
set-resources:
  time_dataset:
    slurm_extra: "'--exclusive'"
  time_model:
    slurm_extra: "'--exclusive'"
