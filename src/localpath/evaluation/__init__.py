"""Splits, exact ranking metrics, sweeps and timing."""
