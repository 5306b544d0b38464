"""Means, errors and tests: of a few realisations, within a network, and across networks."""
