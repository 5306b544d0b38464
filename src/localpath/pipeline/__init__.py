"""What the workflow needs beyond the experiment: its config, its datasets and its summaries."""
