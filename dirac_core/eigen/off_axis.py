"""Complex eigenvalues far from the real axis, which no real shift can reach.

For poles p above the axis, Π (λ − p̄)/(λ − p) has size 1 at every real λ and is larger at every λ
above the axis. Applied to noise as an operator, it lets only complex eigenvectors grow.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Complexes
from ..errors import UnstableError
from ..pencil import Operator, Pencil, as_sparse
from .krylov import MOST_VECTORS
from .polish import inverse_iteration

# The poles are placed so that anything outside the real discs gains more than this in one pass.
_LEAST_GAIN = 1.4
_SCREEN_PASSES, _COUNT_PASSES, _SETTLE_PASSES = 2, 10, 30


def _filter(pencil: Pencil, poles: list[complex]) -> Operator:
    factors = [(2j * pole.imag, pencil.shift_invert(pole)) for pole in poles]

    def amplify(x: Complexes) -> Complexes:
        for weight, resolvent in factors:
            x = x + weight * resolvent(x)
        return x

    return amplify


def _noise(*shape: int) -> Complexes:
    return np.exp(2j * np.pi * np.random.default_rng(0).random(shape))


def _keeps_its_norm(pencil: Pencil, amplify: Operator) -> bool:
    """Whether noise passes unchanged in size, to within a few eigenvectors' share of it."""
    b, x = as_sparse(pencil.b), _noise(pencil.size)
    before = np.vdot(x, b @ x)
    for _ in range(_SCREEN_PASSES):
        x = amplify(x)
    return bool(abs(np.vdot(x, b @ x) / before - 1) < 2 / pencil.size)


def _iterate(amplify: Operator, block: Complexes, passes: int) -> tuple[Complexes, Complexes]:
    """Subspace iteration: the block, and those of its Ritz vectors that gain."""
    for _ in range(passes):
        block = np.linalg.qr(amplify(block))[0]
    gains, mixing = np.linalg.eig(block.conj().T @ amplify(block))
    return block, block @ mixing[:, np.abs(gains) > _LEAST_GAIN]


def off_axis_eigenpairs(pencil: Pencil, poles: list[complex]) -> Iterator[tuple[complex, Complexes]]:
    """The eigenpairs above the real axis that the poles amplify."""
    amplify = _filter(pencil, poles)
    if _keeps_its_norm(pencil, amplify):
        return
    width = 4
    while True:
        block, gaining = _iterate(amplify, _noise(pencil.size, width), _COUNT_PASSES)
        if not gaining.size:
            return
        if gaining.shape[1] < 0.7 * width or width == pencil.size:
            break
        width = min(3 * width, pencil.size)
        if width > MOST_VECTORS:
            raise UnstableError
    a, b = as_sparse(pencil.a), as_sparse(pencil.b)
    for vector in _iterate(amplify, block, _SETTLE_PASSES)[1].T:
        value = np.vdot(b @ vector, a @ vector) / np.vdot(b @ vector, b @ vector)
        sharp = vector
        for _ in range(3):
            value, sharp = inverse_iteration(pencil, value, sharp, steps=2)
        yield complex(value), sharp
