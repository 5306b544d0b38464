"""A file for each command. The command line and the API call the function of the same name.

Matplotlib and pandas are slow to import, so that waits until a picture is asked for.
"""
