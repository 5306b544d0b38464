# snakemake --profile workflow/profiles/slurm
# Add your slurm_account and slurm_partition under default-resources if the cluster needs them.
executor: slurm
jobs: 100
# The most cores that one job may ask for.
cores: 8
latency-wait: 60

# Timing runs have their node to themselves, where other users could fill its caches.
set-resources:
  time_dataset:
    slurm_extra: "'--exclusive'"
  time_model:
    slurm_extra: "'--exclusive'"
