"""The slope that Galerkin's matrices give a wave, on evenly spaced nodes one unit apart."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats
from ...cache import cached
from ...forms.discretisation import form_of
from ...forms.shared import SharedForm
from ...numerics.pencil import as_sparse
from ...settings import Method, Problem

_CELLS = 96  # so that the widest cloud in the middle is far from both ends
_POINTS_IN_CELL = 12
_NEAR_ZIGZAG = 1e-4  # the step in phase of a difference quotient, whose error is about its square


@dataclass(frozen=True)
class Wave:
    """A wave between the nodes, and a smooth curve with its true slope and with Galerkin's."""

    x: Floats
    values: Floats
    curve: Floats  # the wave itself, or a zigzag's envelope
    slopes: Floats
    discrete_slopes: Floats

    @property
    def at_nodes(self) -> slice:
        return slice(None, None, _POINTS_IN_CELL)


@dataclass(frozen=True)
class EvenRows:
    """The middle rows of the mass and derivative matrices."""

    mass: Floats
    derivative: Floats

    def wavenumber(self, phase: ArrayLike) -> Floats:
        """What stands in for k in the slope of exp(i·k·x), where k·h = `phase`."""
        angles = np.multiply.outer(phase, np.arange(_CELLS + 1) - _CELLS // 2)
        return np.asarray(np.sin(angles) @ self.derivative / (np.cos(angles) @ self.mass))

    @property
    def zigzag_speed(self) -> float:
        """u: the slope of a zigzag's envelope comes out −u times the true one."""
        return float(self.wavenumber(np.pi - _NEAR_ZIGZAG) / _NEAR_ZIGZAG)

    @property
    def blind_spots(self) -> Floats:
        """The phases at which a wave gets no slope. The last is π, the zigzag."""
        phases = np.linspace(0, np.pi, 1000)[1:-1]
        return np.append(phases[np.flatnonzero(np.diff(np.sign(self.wavenumber(phases))))], np.pi)

    def wave(self, phase: float, cells: int) -> Wave:
        """cos(phase·x)."""
        x = np.linspace(0, cells, _POINTS_IN_CELL * cells + 1)
        values, falling = np.cos(phase * x), -np.sin(phase * x)
        return Wave(x, values, values, phase * falling, self.wavenumber(phase) * falling)

    def swelling_zigzag(self, swell: float, cells: int) -> Wave:
        """A zigzag times 1 − swell·(1 + cos qx)/2, which is waves of phase π and π ± q."""
        x, q = np.linspace(0, cells, _POINTS_IN_CELL * cells + 1), 2 * np.pi / cells
        envelope, rising = 1 - swell * (1 + np.cos(q * x)) / 2, swell * np.sin(q * x) / 2
        discrete = self.wavenumber(np.pi + q) * rising
        return Wave(x, np.cos(np.pi * x) * envelope, envelope, q * rising, discrete)


@cached
def _even_rows(method: Method) -> EvenRows:
    form = form_of(method).integrate(Problem(Z=1, kappa=-1), method, np.arange(_CELLS + 1.0))
    assert isinstance(form, SharedForm)
    bands = form.m000, (form.m010 - form.m100) / 2
    return EvenRows(*(as_sparse(band).toarray()[_CELLS // 2] for band in bands))


def even_rows(method: Method) -> EvenRows:
    """Of hat functions if the method uses them, and else of clouds of its size."""
    basis = "fem" if method.basis == "fem" else "clouds"
    plain = Method(n=_CELLS, eps=1, r_max=_CELLS, enrichment="polynomial")
    return _even_rows(plain.replace(basis=basis, nu=method.dilation))
