"""Drawing, cutting and exporting splits. Nothing here reads a network or a file of pairs."""
