"""Ranking the probe links, the metrics, and the one runner that sweeps an index."""
