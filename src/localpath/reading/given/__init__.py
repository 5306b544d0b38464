"""The user's pairs, lists of nodes and predefined splits, and the checks for leaks."""
