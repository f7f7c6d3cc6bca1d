"""Eigenvalues of a banded pencil: all of those in a window, or the whole spectrum."""
