"""The formulas of the similarity indices, one family a file, and their registry."""
