"""Rows of cells, from text or a sheet, and the way to read them as links."""
