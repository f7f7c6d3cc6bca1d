"""The `dirac-clouds` command: one file for each subcommand."""

from .command import main

__all__ = ["main"]
