"""The search for the best pairs, their chances, their walks, and their graph file."""
