"""The physics: which ion, which symmetry, which nucleus."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..errors import SettingsError
from ..physics.constants import FM_PER_BOHR, SPEED_OF_LIGHT
from ..physics.names import usual_mass_number
from ..physics.nuclei import NUCLEI
from .spec import Checked, setting


@dataclass(frozen=True, kw_only=True)
class Problem(Checked):
    """One particle of one symmetry κ around one nucleus, in atomic units."""

    Z: int = setting(
        symbol="Z",
        label="Ion",
        help="The nuclear charge: a number or a symbol such as U.",
        kind=int,
        limits=(1, 250),
    )
    kappa: int = setting(
        symbol="κ",
        label="Symmetry",
        help="The spin-orbit number, never 0: −1 is s1/2, +1 is p1/2, −2 is p3/2.",
        kind=int,
        limits=(-100, 100),
        page_limits=(-40, 40),
    )
    nucleus: str = setting(
        "point",
        label="Nucleus",
        help="How the charge is spread. A finite nucleus allows Z above 137.",
        choices=NUCLEI,
    )
    rms_radius_fm: float | None = setting(
        None,
        label="Nuclear radius (fm)",
        help="The root-mean-square charge radius; auto takes it from A.",
        limits=(0.1, 100),
    )
    mass_number: int | None = setting(
        None,
        symbol="A",
        label="Mass number",
        help="Sets the radius to 0.836·A^(1/3) + 0.570 fm; auto is a usual isotope.",
        kind=int,
        limits=(1, 1000),
    )
    mass: float = setting(
        1.0,
        symbol="m",
        label="Particle mass",
        help="In electron masses: a muon is 206.768.",
        limits=(0.01, 10_000),
    )
    c: float = setting(
        SPEED_OF_LIGHT,
        symbol="c",
        label="Speed of light",
        help="137.036 in nature; raise it for the non-relativistic limit.",
        limits=(1, 1e6),
    )
    # Left out of the hash, since some callables have none.
    potential: Callable[[Floats], ArrayLike] | None = field(default=None, hash=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.kappa == 0:
            raise SettingsError(
                "kappa = 0 does not exist, since |kappa| = j + 1/2 is at least 1. "
                "Use -1 for s1/2, +1 for p1/2, -2 for p3/2, and so on."
            )
        if not self.is_finite and self.coupling >= abs(self.kappa):
            raise SettingsError(
                f"Z = {self.Z} with a point nucleus: Zα = {self.coupling:.4g} is not below "
                f"|kappa| = {abs(self.kappa)}, so no solution is regular at the origin. Use "
                f"nucleus = uniform, a larger |kappa|, or Z below {abs(self.kappa) * self.c:.6g}."
            )
        if self.potential is not None and not callable(self.potential):
            raise SettingsError("potential must be a function of an array of radii, or None.")
        self._probe_potential()

    @property
    def is_finite(self) -> bool:
        return self.nucleus != "point"

    @property
    def has_exact_levels(self) -> bool:
        return not self.is_finite and self.potential is None

    @property
    def rest_energy(self) -> float:
        return self.mass * self.c**2

    @property
    def coupling(self) -> float:
        """Zα."""
        return self.Z / self.c

    @property
    def gamma(self) -> float:
        """The power of r with which F starts at a point nucleus."""
        return math.sqrt(max(self.kappa**2 - self.coupling**2, 0.0))

    @property
    def bohr_radius(self) -> float:
        """The size of this ion's ground state."""
        return 1 / (self.Z * self.mass)

    @property
    def rms_radius(self) -> float:
        """The radius of a finite nucleus, in bohr."""
        nucleons = self.mass_number or usual_mass_number(self.Z)
        return (self.rms_radius_fm or 0.836 * math.cbrt(nucleons) + 0.570) / FM_PER_BOHR

    @property
    def surface(self) -> float:
        """The radius at which the potential is least smooth: 0 for a point nucleus."""
        return self.rms_radius * NUCLEI[self.nucleus].edge

    @property
    def cache_key(self) -> Hashable:
        """A function can change its values and stay the same object, so those count too."""
        return self if self.potential is None else (self, self._probe_potential().tobytes())

    def total_potential(self, r: Floats) -> Floats:
        """V(r) for r > 0: the nucleus and the added potential."""
        nuclear = -self.Z * NUCLEI[self.nucleus].potential(r, self.rms_radius)
        if self.potential is None:
            return nuclear
        try:
            with np.errstate(all="ignore"):
                values = np.asarray(self.potential(r.flatten()))
            added = np.broadcast_to(values.astype(float, casting="same_kind"), r.size)
        except (TypeError, ValueError) as error:
            raise SettingsError(
                f"potential must take a NumPy array of radii and give one real number for each "
                f"({error})."
            ) from error
        if not np.isfinite(added).all():
            raise SettingsError(
                f"potential is not finite at r = {r.ravel()[~np.isfinite(added)][0]:.3g}. "
                "Give a finite value at every r > 0."
            )
        return nuclear + added.reshape(r.shape)

    def _probe_potential(self) -> Floats:
        return self.total_potential(self.bohr_radius * np.geomspace(1e-6, 1e6, 241))
