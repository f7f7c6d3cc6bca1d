"""Quadrature, approximation, collocation and banded eigenvalues, which know nothing of Dirac."""
