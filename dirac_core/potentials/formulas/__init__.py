"""Potentials typed as text. A formula is arithmetic: no part of it is ever run as Python."""

from .formula import Formula, compiled
from .tokens import MOST_BRACKETS, MOST_CHARACTERS, OPERATOR_CURE, Mistake, spaced_products

__all__ = [
    "MOST_BRACKETS",
    "MOST_CHARACTERS",
    "OPERATOR_CURE",
    "Formula",
    "Mistake",
    "compiled",
    "spaced_products",
]
