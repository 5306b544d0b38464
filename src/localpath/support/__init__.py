"""What every package shares: arrays, files, text, threads, seeds, progress and imports."""
