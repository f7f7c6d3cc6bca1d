"""The tab "Cures"."""

from .view import VIEW

__all__ = ["VIEW"]
