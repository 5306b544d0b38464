"""The `localpath` command."""

from localpath.cli.dispatch import main

__all__ = ["main"]
