"""localpath beside its peers. `make benchmark` runs it."""
