"""Complex eigenvalues far from the real axis, which no real shift can reach.

For poles p above the axis, Π (λ − p̄)/(λ − p) has size 1 at every real λ and is larger at every λ
above the axis. Applied to noise as an operator, it lets only complex eigenvectors grow.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Complexes
from ..errors import UnstableError
from .pencil import Operator, Pencil, as_sparse
from .polish import inverse_iteration

# The poles are placed so that anything outside the real discs gains more than this in one pass.
_LEAST_GAIN = 1.4
_WIDEST_BLOCK = 128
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


def _nothing_grows(pencil: Pencil, amplify: Operator) -> bool:
    """A quick look with one vector, in the norm that a symmetric pencil would keep exactly."""
    x = _noise(pencil.size)
    squared_norms = [abs(np.vdot(x, pencil.times_b(x)))]
    for done in range(1, _COUNT_PASSES + 1):
        x = amplify(x)
        squared_norms.append(abs(np.vdot(x, pencil.times_b(x))))
        # The usual case: unchanged to within half of one eigenvector's share.
        if done >= _SCREEN_PASSES and abs(squared_norms[-1] / squared_norms[0] - 1) * x.size < 0.5:
            return True
        if squared_norms[-1] > 1e6 * squared_norms[0]:
            return False
    return bool(squared_norms[-1] < _LEAST_GAIN * squared_norms[-3])


def _iterate(amplify: Operator, block: Complexes, passes: int) -> tuple[Complexes, Complexes]:
    """Subspace iteration: the block, and those of its Ritz vectors that gain."""
    for _ in range(passes):
        block = np.linalg.qr(amplify(block))[0]
    gains, mixing = np.linalg.eig(block.conj().T @ amplify(block))
    return block, block @ mixing[:, np.abs(gains) > _LEAST_GAIN]


def off_axis_eigenpairs(
    pencil: Pencil, poles: list[complex]
) -> Iterator[tuple[complex, Complexes]]:
    """The eigenpairs above the real axis that the poles amplify."""
    amplify = _filter(pencil, poles)
    if _nothing_grows(pencil, amplify):
        return
    width = 4
    while True:
        block, gaining = _iterate(amplify, _noise(pencil.size, width), _COUNT_PASSES)
        if not gaining.size:
            return
        if gaining.shape[1] < 0.7 * width or width == pencil.size:
            break
        width = min(3 * width, pencil.size)
        if width > _WIDEST_BLOCK:
            raise UnstableError
    for vector in _iterate(amplify, block, _SETTLE_PASSES)[1].T:
        image = pencil.times_b(vector)
        value = np.vdot(image, as_sparse(pencil.a) @ vector) / np.vdot(image, image)
        sharp = vector
        for _ in range(8):
            before = value
            value, sharp = inverse_iteration(pencil, value, sharp, steps=2)
            if abs(value - before) < 1e-8 * abs(value):
                yield complex(value), sharp
                break
