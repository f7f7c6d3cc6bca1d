"""The tab "Paper"."""

from .view import VIEW

__all__ = ["VIEW"]
