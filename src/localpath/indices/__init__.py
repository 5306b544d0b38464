"""The similarity indices, one family a file, and their registry."""
