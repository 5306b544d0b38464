"""A study's config: its layers, its schema and its checks."""
