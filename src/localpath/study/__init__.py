"""A study's config, downloads and networks, and what all jobs share. No Snakemake."""
