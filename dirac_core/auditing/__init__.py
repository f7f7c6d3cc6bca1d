"""Verdicts for the output of any solver. The rules are set out in docs/audit.md."""

from .files import audit_file
from .finite_differences import central_differences

__all__ = ["audit_file", "central_differences"]
