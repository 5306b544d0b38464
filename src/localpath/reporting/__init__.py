"""What any report shares, and the outputs of the comparison. It reads result files only."""
