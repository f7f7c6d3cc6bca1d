"""The tab "Your solver"."""

from .view import VIEW

__all__ = ["VIEW"]
