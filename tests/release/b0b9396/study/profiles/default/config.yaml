# Snakemake takes this profile by itself, because it lies beside the Snakefile.

# A killed run leaves half-written files, and the next run makes them again.
rerun-incomplete: true
# The jobs are short, and solving for the best schedule takes longer than it saves.
scheduler: greedy
# Each job knows the version of its code. Snakemake's own test goes by dates, which any install renews.
rerun-triggers: [mtime, params, input, software-env]
