"""Ways to hold F and G at zero at the ends of the box, where a cloud has no value of its own."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, eye_array

from ..arrays import Floats
from .interface import Basis

PENALTY = 1e6  # in units of c, the size of the Dirac operator's own boundary term


@dataclass(frozen=True)
class Boundary:
    label: str
    has_hats: bool  # then one function is all there is at each end, and it is left out


BOUNDARIES = {
    "coupled": Boundary("coupled to hats (the paper's)", has_hats=True),
    "ramp": Boundary("ramp to hats", has_hats=True),
    "lagrange": Boundary("Lagrange multipliers", has_hats=False),
    "penalty": Boundary("penalty", has_hats=False),
}


def end_values(basis: Basis) -> Floats:
    """(2, size): every function at the two ends."""
    return np.asarray(basis.evaluate(basis.nodes[[0, -1]])[0].toarray())


def admissible(basis: Basis, boundary: str) -> csr_array:
    """(size, unknowns): the combinations of functions that one component may use.

    Lagrange multipliers confine trial and test functions to those that vanish at the ends, and do
    nothing else. So they are eliminated here, exactly, which leaves B positive definite.
    """
    if boundary == "penalty":
        return eye_array(basis.size, format="csr")
    inner = eye_array(basis.size, basis.size - 2, k=-1, format="csr")
    if BOUNDARIES[boundary].has_hats:
        return inner
    ends = end_values(basis)
    outermost = eye_array(basis.size, format="csc")[:, [0, -1]]
    return csr_array(
        inner - outermost @ csr_array(np.linalg.solve(ends[:, [0, -1]], ends[:, 1:-1]))
    )
