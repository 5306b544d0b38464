"""What the Snakefile needs before and after the jobs: which to run, and what to tell the user."""
