"""What the workflow needs beyond the experiment: its config, its planning and its jobs."""
