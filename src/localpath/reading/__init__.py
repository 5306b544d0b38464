"""From a URL, a file or a Python object to a network."""
