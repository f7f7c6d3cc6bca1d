"""The slope that Galerkin's matrices give a wave, on evenly spaced nodes one unit apart."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..basis.interface import Basis
from ..cache import cached
from ..eigen.pencil import as_sparse
from ..forms.discretisation import form_of
from ..forms.shared import SharedForm
from ..settings import Method, Problem

_CELLS = 96  # the middle ones are drawn; the widest cloud there is far from both ends
_POINTS_IN_CELL = 12
_NEAR_ZIGZAG = 1e-4


@dataclass(frozen=True)
class Wave:
    """A sum of basis functions. Every `every`-th point of x is a node."""

    x: Floats
    every: int
    values: Floats
    slopes: Floats
    discrete_slopes: Floats  # the sum of basis functions that Galerkin takes for `slopes`


@dataclass(frozen=True)
class EvenRows:
    """A basis, and the middle rows of its mass and derivative matrices."""

    basis: Basis
    mass: Floats
    derivative: Floats

    @property
    def offsets(self) -> Floats:
        return self.basis.nodes - _CELLS // 2

    def wavenumber(self, phase: ArrayLike) -> Floats:
        """What stands in for k in the slope of exp(i·k·x), where k·h = `phase`."""
        angles = np.multiply.outer(phase, self.offsets)
        return np.asarray(np.sin(angles) @ self.derivative / (np.cos(angles) @ self.mass))

    @property
    def zigzag_speed(self) -> float:
        """u: the slope of a zigzag's envelope comes out −u times the true one."""
        return float(self.wavenumber(np.pi - _NEAR_ZIGZAG) / _NEAR_ZIGZAG)

    def wave(self, amplitudes: dict[float, float], cells: int) -> Wave:
        """Σ amplitude·cos(phase·x) at the nodes, from x = 0 over `cells` cells."""
        x = np.linspace(0, cells, _POINTS_IN_CELL * cells + 1)
        values, slopes = self.basis.evaluate(x + _CELLS // 2)
        coefficients, discrete = np.zeros((2, self.basis.size))
        for phase, amplitude in amplitudes.items():
            angles = phase * self.offsets
            # A cloud's coefficient is not the value at its node.
            size = amplitude / (values @ np.cos(angles))[0]
            coefficients += size * np.cos(angles)
            discrete -= size * self.wavenumber(phase) * np.sin(angles)
        curves = values @ coefficients, slopes @ coefficients, values @ discrete
        return Wave(x, _POINTS_IN_CELL, *curves)

    def swelling_zigzag(self, swell: float, cells: int) -> Wave:
        """A zigzag whose envelope is 1 − swell·(1 + cos(2πx/cells))/2."""
        slow = 2 * np.pi / cells
        sides = dict.fromkeys((np.pi - slow, np.pi + slow), -swell / 4)
        return self.wave({np.pi: 1 - swell / 2, **sides}, cells)


@cached
def _even_rows(method: Method) -> EvenRows:
    form = form_of(method).integrate(Problem(Z=1, kappa=-1), method, np.arange(_CELLS + 1.0))
    assert isinstance(form, SharedForm)
    bands = form.m000, (form.m010 - form.m100) / 2
    return EvenRows(form.basis, *(as_sparse(band).toarray()[_CELLS // 2] for band in bands))


def even_rows(method: Method) -> EvenRows:
    """Of hat functions if the method uses them, and else of clouds of its size."""
    basis = "fem" if method.basis == "fem" else "clouds"
    return _even_rows(Method(basis=basis, nu=method.dilation, enrichment="polynomial"))
