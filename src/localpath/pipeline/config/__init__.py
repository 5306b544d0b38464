"""The workflow's config, and the datasets and points of the model that it names."""
