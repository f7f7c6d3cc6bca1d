"""Sharpen one eigenpair that is nearly known."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .pencil import Pencil


def inverse_iteration(
    pencil: Pencil, guess: Any, vector: NDArray[Any], steps: int
) -> tuple[Any, NDArray[Any]]:
    """The eigenvalue nearest `guess`, which is real or complex, and its eigenvector."""
    shift = guess * (1 + 1e-9)  # never exactly singular
    operator, value = pencil.shift_invert(shift), guess
    for _ in range(steps):
        image = operator(vector)
        value = shift + np.vdot(image, vector) / np.vdot(image, image)
        vector = image / np.linalg.norm(image)
    return value, vector
