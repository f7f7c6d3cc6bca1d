"""Potentials from tables: their meaning, their curve, and what they leave open."""

from .tabulated import Tabulated

__all__ = ["Tabulated"]
