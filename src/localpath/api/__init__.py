"""The Python API. The heavy libraries are imported at the first call, so importing is quick."""
