"""Nuclear charge distributions. Each gives the potential of a unit charge: 1/r far away."""

import functools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicHermiteSpline
from scipy.optimize import brentq
from scipy.special import erf, expit

from ..arrays import Floats
from ..errors import SettingsError
from ..numerics.quadrature import gauss_rule
from ..units import FM_PER_BOHR

FERMI_SKIN_FM = 2.3  # the usual value, which electron scattering gives for most nuclei
_SKIN_IN_DIFFUSENESSES = 4 * np.log(3)  # the density falls from 90% to 10% across the skin
_REACH = 40  # diffusenesses from the half radius: exp(−40) is below rounding


@dataclass(frozen=True)
class Nucleus:
    label: str
    potential: Callable[..., Floats]  # (r, rms radius, *settings); r and the radius in bohr
    edge: float = 1.0  # where the potential is least smooth, in rms radii
    settings: tuple[str, ...] = ()  # further settings of Problem that it uses


def _uniform(r: Floats, rms: float) -> Floats:
    radius = np.sqrt(5 / 3) * rms
    return np.where(r < radius, (3 - (r / radius) ** 2) / (2 * radius), 1 / np.maximum(r, radius))


def _gaussian(r: Floats, rms: float) -> Floats:
    return np.asarray(erf(np.sqrt(1.5) * r / rms) / r)


def _fermi_moments(
    half_radius: float, skin: float, powers: tuple[int, ...]
) -> tuple[Floats, Floats]:
    """Shell edges in fm, and ∫ density·r^power dr over each shell."""
    diffuseness = skin / _SKIN_IN_DIFFUSENESSES
    end = half_radius + _REACH * diffuseness
    # A thin skin needs more shells, but only near it.
    start = max(half_radius - _REACH * diffuseness, 0.0)
    edges = np.linspace(start, end, 2001)
    if start > edges[1] - edges[0]:
        edges = np.r_[np.linspace(0, start, 50, endpoint=False), edges]
    edges[0] = 0.0
    r, weights = gauss_rule(edges, 4)
    density = expit((half_radius - r) / diffuseness)
    return edges, np.array([(weights * density * r**power).sum(axis=1) for power in powers])


def _fermi_rms(half_radius: float, skin: float) -> float:
    second, fourth = _fermi_moments(half_radius, skin, (2, 4))[1].sum(axis=1)
    return float(np.sqrt(fourth / second))


@functools.lru_cache(maxsize=32)
def _fermi_spline(rms_fm: float, skin: float) -> CubicHermiteSpline:
    smallest = _fermi_rms(0.0, skin)
    if rms_fm <= smallest:
        raise SettingsError(
            f"nucleus = fermi: no Fermi distribution with a {skin:g} fm skin has an rms "
            f"radius as small as {rms_fm:.5g} fm (the least is {smallest:.3g} fm). "
            "Lower fermi_skin_fm, or use nucleus = gaussian or uniform."
        )
    half_radius = brentq(lambda half: _fermi_rms(half, skin) - rms_fm, 0, 2 * rms_fm, xtol=1e-14)
    edges, shells = _fermi_moments(half_radius, skin, (1, 2))
    first, enclosed = np.pad(shells.cumsum(axis=1), ((0, 0), (1, 0))) / shells[1].sum()
    r = np.maximum(edges, 1e-100)  # no charge is enclosed at 0, so the quotients are 0 there
    return CubicHermiteSpline(edges, enclosed / r + first[-1] - first, -enclosed / r**2)


def _fermi(r: Floats, rms: float, skin: float = FERMI_SKIN_FM) -> Floats:
    spline = _fermi_spline(rms * FM_PER_BOHR, skin)
    inside = r * FM_PER_BOHR < spline.x[-1]
    potential = 1 / r
    potential[inside] = spline(r[inside] * FM_PER_BOHR) * FM_PER_BOHR
    return potential


NUCLEI = {
    "point": Nucleus("point", lambda r, rms: 1 / r, edge=0.0),
    "uniform": Nucleus("uniform ball", _uniform, edge=float(np.sqrt(5 / 3))),
    "fermi": Nucleus("Fermi", _fermi, settings=("fermi_skin_fm",)),
    "gaussian": Nucleus("Gaussian", _gaussian),
    "none": Nucleus("none (your potential alone)", lambda r, rms: np.zeros_like(r), edge=0.0),
}
