"""The work of the jobs, from the config's values to result files."""
