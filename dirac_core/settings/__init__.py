"""Names, defaults, limits and help of every setting, stated once."""

from .method import Method
from .problem import Problem
from .spec import LEVELS, TOL, UNITS, Setting

SETTINGS: dict[str, Setting] = {**Problem.specs(), **Method.specs(), "levels": LEVELS, "tol": TOL}

__all__ = ["LEVELS", "SETTINGS", "TOL", "UNITS", "Method", "Problem", "Setting"]
