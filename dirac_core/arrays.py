"""Array types, and the guard that makes cached arrays safe to share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Ints = NDArray[np.intp]
ROUNDING = float(np.finfo(float).eps)


def read_only(array: Floats) -> Floats:
    array.setflags(write=False)
    return array


class ReadOnlyArrays:
    """Base of frozen dataclasses whose array fields cannot be written, even after pickling."""

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                value.setflags(write=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.__post_init__()
