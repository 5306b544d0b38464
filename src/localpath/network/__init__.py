"""The graph value, its components and topology, and the model."""
