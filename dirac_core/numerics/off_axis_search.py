"""Complex eigenvalues far from the real axis, which no real shift can reach.

For poles p above the axis, Π (λ − p̄)/(λ − p) has size 1 at every real λ and is larger at every λ
above the axis. Applied to noise as an operator, it lets only complex eigenvectors grow.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..arrays import Complexes
from ..errors import SettingsError, UnstableError
from .dense_spectrum import all_eigenvalues
from .pencil import Operator, Pencil, as_sparse, inverse_iteration

# The poles are placed so that anything outside the real discs gains more than this in one pass.
_LEAST_GAIN = 1.4
_WIDEST_BLOCK = 128  # a pencil with more complex eigenvalues than this is refused as unstable
_SCREEN_PASSES, _COUNT_PASSES, _SETTLE_PASSES = 2, 10, 30
# Measured: a dense solve takes about size³·_DENSE_COST, in units in which a banded one takes
# size·(diagonals + _BAND_OVERHEAD).
_DENSE_COST, _BAND_OVERHEAD = 0.4, 10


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


def _sharpened(
    pencil: Pencil, value: complex, vector: Complexes
) -> Iterator[tuple[complex, Complexes]]:
    """The eigenpair near a guess, if the iteration settles."""
    for _ in range(8):
        before = value
        value, vector = inverse_iteration(pencil, value, vector, steps=2)
        if abs(value - before) < 1e-8 * abs(value):
            yield complex(value), vector
            return


@dataclass
class OffAxisSearch:
    """Subspace iteration, or a dense solve where that is less work: for few, wide functions."""

    pencil: Pencil
    scale: float  # the size of the levels, whose digits a dense solve must keep
    _spectrum: Complexes | None = None

    def eigenpairs(
        self, poles: list[complex], low: float, high: float
    ) -> Iterator[tuple[complex, Complexes]]:
        """Eigenpairs above the axis: at least all with a real part from `low` to `high` that the
        poles amplify."""
        guesses = None if self._spectrum is not None else self._by_filter(poles)
        if guesses is None:
            assert self._spectrum is not None
            values, start = self._spectrum[self._spectrum.imag > 0], _noise(self.pencil.size)
            slack = 1e-3 * np.abs(values)
            inside = (values.real > low - slack) & (values.real < high + slack)
            guesses = [(value, start) for value in values[inside]]
        for value, vector in guesses:
            yield from _sharpened(self.pencil, value, vector)

    def _turns_dense(self, applications: int) -> bool:
        """Take the whole spectrum, if that is quicker than so many banded solves."""
        pencil = self.pencil
        if _DENSE_COST * pencil.size**2 < applications * (len(pencil.a) + _BAND_OVERHEAD):
            with suppress(SettingsError):  # too large, or too many decades
                self._spectrum = all_eigenvalues(pencil, -self.scale)
        return self._spectrum is not None

    def _by_filter(self, poles: list[complex]) -> list[tuple[complex, Complexes]] | None:
        """Guesses at the eigenpairs that the poles amplify, or None after turning dense."""
        pencil, width = self.pencil, 4
        if self._turns_dense(len(poles) * _COUNT_PASSES):
            return None
        amplify = _filter(pencil, poles)
        if _nothing_grows(pencil, amplify):
            return []
        while True:
            if self._turns_dense(len(poles) * width * (_COUNT_PASSES + _SETTLE_PASSES)):
                return None
            if width > _WIDEST_BLOCK:
                raise UnstableError
            block, gaining = _iterate(amplify, _noise(pencil.size, width), _COUNT_PASSES)
            if not gaining.size:
                return []
            if gaining.shape[1] < 0.7 * width or width == pencil.size:
                break
            width = min(3 * width, pencil.size)
        vectors = _iterate(amplify, block, _SETTLE_PASSES)[1]
        images = pencil.times_b(vectors)
        values = (images.conj() * (as_sparse(pencil.a) @ vectors)).sum(axis=0)
        return list(zip(values / (np.abs(images) ** 2).sum(axis=0), vectors.T, strict=True))
