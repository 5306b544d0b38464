"""From a source to a simple undirected network, its giant component and its topology."""
