"""What all the jobs of the workflow share: logs, failures, and the files between them."""
