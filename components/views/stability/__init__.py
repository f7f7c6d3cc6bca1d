"""The tab "Stability"."""

from .view import VIEW

__all__ = ["VIEW"]
