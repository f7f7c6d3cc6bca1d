"""The physics: which particle, which symmetry, which nucleus, which potential."""

from __future__ import annotations  # so that help() shows short type names

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from ..arrays import Floats
from ..cache import cached, in_one_look
from ..errors import SettingsError
from ..names import usual_mass_number
from ..potentials.continuation import SCALAR, Terms
from ..potentials.formulas import Formula
from ..potentials.functions import Function, are_equal, as_function, identity
from ..potentials.models import MODELS
from ..potentials.nuclei import FERMI_SKIN_FM, NUCLEI
from ..potentials.scales import ground_state_size, origin_charges
from ..potentials.tables import Tabulated
from ..potentials.tables.unit_warnings import refusal_hints
from ..units import FM_PER_BOHR, SPEED_OF_LIGHT
from .spec import Checked, documents, formula_setting, setting, shown

FUNCTIONS = ("potential", "scalar_potential")
FORMULAS = ("formula", "scalar_formula")
MOST_BREAKPOINTS = 200  # each takes a node of its own
_CHECKED_RADII = np.geomspace(1e-6, 1e6, 241)  # in units of the ground state's size
_LEAST_Z = 1e-6  # a weaker ion would not fit the largest box
_LEAST_CORE = 1e-9  # bohr: a V that is huge only inside this is a singularity, and no core

T = TypeVar("T")


@dataclass(frozen=True, kw_only=True)
class ProblemFields(Checked):
    """The settings that are plain numbers or names. Making one samples no potential."""

    Z: float = setting(
        symbol="Z",
        label="Ion",
        help="The nuclear charge: a number or a symbol such as U.",
        keeps_whole=True,
        limits=(0, 250),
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
        help="How the charge is spread. A finite nucleus allows Z above 137. With none, "
        "your own potential is all there is, and a formula may still use Z.",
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
        help="Sets the rms radius to 0.836·A^(1/3) + 0.570 fm. On auto, A is that of a typical "
        "isotope.",
        kind=int,
        limits=(1, 1000),
    )
    mass: float = setting(
        1.0,
        symbol="m",
        label="Particle mass",
        help="In electron masses: a muon is 206.768, a nucleon 1838.68.",
        limits=(0.01, 10_000),
    )
    c: float = setting(
        SPEED_OF_LIGHT,
        symbol="c",
        label="Speed of light",
        help="In atomic units, c is 137.036. Raise it to approach the non-relativistic limit.",
        limits=(1, 1e6),
    )
    fermi_skin_fm: float = setting(
        FERMI_SKIN_FM,
        label="Fermi skin (fm)",
        help="The distance over which the charge density falls from 90% to 10%.",
        limits=(0.01, 10),
    )
    model: str = setting(
        "none",
        label="Potential",
        help="A named potential that screens the nucleus, or adds a well to it.",
        choices=MODELS,
    )
    screening_length: float = setting(
        10.0,
        symbol="D",
        label="Screening length (bohr)",
        help="Debye screening multiplies the potential of the nucleus by exp(−r/D).",
        limits=(1e-6, 1e6),
    )
    well_sum_mev: float = setting(
        -66.0,
        label="V + S (MeV)",
        help="The value of V + S inside the Woods-Saxon well. It acts on the large component F.",
        limits=(-2000, 2000),
    )
    well_difference_mev: float = setting(
        650.0,
        label="V − S (MeV)",
        help="The value of V − S inside the Woods-Saxon well. It acts on the small component G, "
        "and causes the spin-orbit splitting.",
        limits=(-2000, 2000),
    )
    well_radius_fm: float = setting(
        7.0,
        label="Well radius (fm)",
        help="Where the Woods-Saxon well has half its depth.",
        limits=(0.1, 1000),
    )
    well_diffuseness_fm: float = setting(
        0.6,
        label="Well diffuseness (fm)",
        help="The width of the Woods-Saxon well's edge.",
        limits=(0.01, 100),
    )
    formula: str | None = formula_setting(
        symbol="V",
        label="Formula for V",
        help="Added to the nucleus's potential, unless nucleus is none. In hartree, with r in "
        "bohr; it may use Z, fm, eV, MeV, exp, step and the like.",
    )
    scalar_formula: str | None = formula_setting(
        symbol="S",
        label="Formula for S",
        help="The scalar potential, added to mc². It is written like the formula for V.",
    )

    @property
    def ignored(self) -> frozenset[str]:
        """The settings that have no effect, given the others."""
        unused = {name for model in MODELS.values() for name in model.settings}
        unused |= {name for nucleus in NUCLEI.values() for name in nucleus.settings}
        unused -= {*MODELS[self.model].settings, *NUCLEI[self.nucleus].settings}
        if not self.is_finite:
            unused |= {"rms_radius_fm", "mass_number"}
        elif self.rms_radius_fm is not None:
            unused.add("mass_number")
        return frozenset(unused)

    @property
    def is_finite(self) -> bool:
        return self.nucleus not in ("point", "none")

    @property
    def nuclear_charge(self) -> float:
        """Z, or 0 if there is no nucleus."""
        return 0 if self.nucleus == "none" else self.Z

    @property
    def rest_energy(self) -> float:
        return self.mass * self.c**2

    @property
    def coupling(self) -> float:
        """Zα."""
        return self.nuclear_charge / self.c

    @property
    def gamma(self) -> float:
        """The power of r with which F starts at a bare point nucleus."""
        return math.sqrt(max(self.kappa**2 - self.coupling**2, 0.0))

    @property
    def rms_radius(self) -> float:
        """The radius of a finite nucleus, in bohr."""
        nucleons = self.mass_number or usual_mass_number(self.Z)
        return (self.rms_radius_fm or 0.836 * math.cbrt(nucleons) + 0.570) / FM_PER_BOHR

    @property
    def surface(self) -> float:
        """The radius at which the nucleus's potential is least smooth: 0 for a point."""
        return self.rms_radius * NUCLEI[self.nucleus].edge


def cached_for_any_kappa(function: Callable[[Problem], T]) -> Callable[[Problem], T]:
    """`cached`, for what follows from the potential and the particle alone."""
    return cached(function, lambda problem: problem.key_without_kappa)


@cached_for_any_kappa
def _ground_state_size(problem: Problem) -> float:
    return ground_state_size(problem.potentials, problem.mass)


@cached_for_any_kappa
def _origin_charges(problem: Problem) -> tuple[float, float] | None:
    return origin_charges(problem.potentials)


def refusal(problem: Problem, reason: str) -> SettingsError:
    """With a word on any table that may have been misread, which is often the true cause."""
    return SettingsError(
        reason + refusal_hints(problem.functions, problem.nuclear_charge, problem.mass)
    )


def _radii(breakpoints: object) -> tuple[float, ...]:
    try:
        radii = np.unique(np.asarray(breakpoints).astype(float, casting="same_kind"))
    except (TypeError, ValueError):
        radii = np.array([np.nan])
    if not np.all(np.isfinite(radii) & (radii > 0)) or radii.size > MOST_BREAKPOINTS:
        raise SettingsError(
            f"breakpoints = {shown(breakpoints)} cannot be used: give up to {MOST_BREAKPOINTS} "
            "finite radii above 0, in bohr, such as (5.8, 7.69)."
        )
    return tuple(radii.tolist())


@documents()
@dataclass(frozen=True, kw_only=True, eq=False)
class Problem(ProblemFields):
    """One particle of one symmetry κ in one central field, in atomic units.

    The vector potential V is the sum of the nucleus, the named `model`, `formula` and
    `potential`. With ``nucleus="none"`` there is no nucleus, and Z is only a number for formulas.
    A problem cannot be changed; `replace` makes another.

    Parameters
    ----------
    {settings}
    potential : callable, Tabulated, pair of arrays or None, default None
        Added to V. A function takes radii in bohr, of shape (n,), and gives hartree.
    scalar_potential : callable, Tabulated, pair of arrays or None, default None
        The same for the scalar potential S, which is added to mc².
    breakpoints : sequence of float, default ()
        Up to 200 radii, in bohr, at which a function has a jump or a kink. Formulas and tables
        know their own.

    Raises
    ------
    SettingsError
        If a value lies outside its limits, a formula cannot be read, nothing could bind the
        particle, or no solution is regular at the origin. The message names the setting.

    Examples
    --------
    >>> from dirac_core import Problem, true_levels
    >>> round(Problem(Z=92, kappa=-1).gamma, 4)
    0.7411
    >>> well = Problem(Z=0, kappa=-1, formula="-5/(1 + exp((r - 3)/0.5))")
    >>> true_levels(well, levels=2).energies.round(6)
    array([-4.174946, -2.642664])
    """

    potential: Function | None = None  # added to V
    scalar_potential: Function | None = None  # S, added to mc²
    breakpoints: Sequence[float] = ()  # radii at which either has a jump or a kink

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "breakpoints", _radii(self.breakpoints))
        if self.kappa == 0:
            raise SettingsError(
                "kappa = 0 does not exist, since |kappa| = j + 1/2 is at least 1. "
                "Use -1 for s1/2, +1 for p1/2, -2 for p3/2, and so on."
            )
        for name in FUNCTIONS:
            if (given := getattr(self, name)) is not None:
                object.__setattr__(self, name, as_function(name, given))
        is_empty = self.nuclear_charge < _LEAST_Z and MODELS[self.model].needs_charge
        if is_empty and not self.functions:
            cause, cure = f"Z = {self.Z}", "Raise Z"
            if self.nucleus == "none":
                cause, cure = "nucleus = none", "Choose a nucleus"
            raise SettingsError(
                f"{cause} leaves nothing to bind the particle. {cure}, use model = woods-saxon, or "
                "give a formula or a potential."
            )
        in_one_look(self._check_potential)

    def _check_potential(self) -> None:
        """Refuse a potential that cannot be sampled, or leaves no regular solution."""
        self.potentials(self.bohr_radius * _CHECKED_RADII)
        for span in self.terms.unusable:
            is_core = span.is_huge and not span.is_outer and span.edge > _LEAST_CORE
            if is_core and self.potentials(np.array([span.edge]))[0] < 0:
                raise SettingsError(
                    f"{span}, which is too deep to hold any level. Make the potential less "
                    "singular there."
                )
        if self.origin_power == 0:
            charge = math.sqrt(math.prod(self.origin_charges))
            cause = (
                "a point nucleus" if math.isclose(charge, self.nuclear_charge) else "this potential"
            )
            raise refusal(
                self,
                f"Z = {self.Z} with {cause}: Zα = {charge / self.c:.4g} is not below "
                f"|kappa| = {abs(self.kappa)}, so no solution is regular at the origin. Use "
                f"nucleus = uniform, a larger |kappa|, or Z below {abs(self.kappa) * self.c:.6g}.",
            )

    def __hash__(self) -> int:
        return hash((self.kappa, self._numbers))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Problem)
            and (self.kappa, self._numbers) == (other.kappa, other._numbers)
            and all(are_equal(getattr(self, name), getattr(other, name)) for name in FUNCTIONS)
        )

    def _arguments(self) -> list[str]:
        """A function appears as a variable of its own name, which a script must define."""
        breakpoints = [f"breakpoints={self.breakpoints}"] if self.breakpoints else []
        variables = (f"{name}={name}" for name in FUNCTIONS if name in self.functions)
        return [*super()._arguments(), *variables, *breakpoints]

    @cached_property
    def _numbers(self) -> Hashable:
        """All but κ and the functions."""
        return (*(v for name, v in self.as_dict().items() if name != "kappa"), self.breakpoints)

    @property
    def key_without_kappa(self) -> Hashable:
        return self._numbers, identity(self.potential), identity(self.scalar_potential)

    @property
    def cache_key(self) -> Hashable:
        return self.kappa, self.key_without_kappa

    @property
    def functions(self) -> dict[str, Function]:
        """The functions, tables and formulas that were given, by the name of their setting."""
        given = {name: getattr(self, name) for name in FUNCTIONS} | self.formulas
        return {name: function for name, function in given.items() if function is not None}

    @cached_property
    def formulas(self) -> dict[str, Formula]:
        """The formulas as functions of r, by the name of their setting."""
        return {
            name: Formula(text, self.specs()[name].symbol, self.Z, self.c, self.mass)
            for name in FORMULAS
            if (text := getattr(self, name)) is not None
        }

    @property
    def has_own_scalar(self) -> bool:
        """Whether a function, a table or a formula adds to S."""
        return any(getattr(self, name) is not None for name in SCALAR)

    @property
    def tables(self) -> list[Tabulated]:
        return [each for each in self.functions.values() if isinstance(each, Tabulated)]

    @property
    def is_fixed(self) -> bool:
        """Whether the potential is sure to stay as it is, as a user's function is not."""
        return len(self.tables) + len(self.formulas) == len(self.functions)

    @property
    def is_bare(self) -> bool:
        """Whether the nucleus is all there is."""
        return self.model == "none" and not self.functions

    @property
    def has_exact_levels(self) -> bool:
        return self.is_bare and not self.is_finite

    @property
    def origin_charges(self) -> tuple[float, float]:
        """The limits of −r·(V + S) and −r·(V − S) at r = 0: both Z for a point nucleus."""
        if self.functions:
            return _origin_charges(self) or (0.0, 0.0)
        return (0.0, 0.0) if self.is_finite else (self.nuclear_charge, self.nuclear_charge)

    @property
    def has_hard_core(self) -> bool:
        """Whether V + S rises faster than 1/r at the origin, so that no power of r is known."""
        return bool(self.functions) and _origin_charges(self) is None

    @property
    def origin_power(self) -> float:
        """The power of r with which a state starts in the whole potential: γ, or |κ| if finite."""
        upper, lower = self.origin_charges
        return math.sqrt(max(self.kappa**2 - (upper / self.c) * (lower / self.c), 0.0))

    @property
    def origin_spinor(self) -> tuple[float, float]:
        """F and G over r^γ at a Coulomb singularity, up to a common factor."""
        gamma, kappa, (upper, lower) = self.origin_power, self.kappa, self.origin_charges
        # Of the two forms of this ratio, the one in which κ and γ do not cancel.
        return (self.c * (kappa - gamma), upper) if kappa < 0 else (lower, self.c * (kappa + gamma))

    @property
    def bohr_radius(self) -> float:
        """The size of the ground state: the ion's, unless something else does the binding."""
        if self.is_bare or (self.nuclear_charge >= 1 and MODELS[self.model].needs_charge):
            return 1 / (self.Z * self.mass)
        return self._fixed_size if self.is_fixed else _ground_state_size(self)

    @cached_property
    def _fixed_size(self) -> float:
        """Kept with the problem, so that a process that unpickles it need sample nothing."""
        return _ground_state_size(self)

    @property
    def cuts(self) -> tuple[float, ...]:
        """The radii, ascending, at which the potential is known not to be smooth."""
        parts: list[Tabulated | Formula] = [*self.tables, *self.formulas.values()]
        of_parts = (radius for part in parts for radius in part.breakpoints)
        return tuple(sorted({self.surface, *self.breakpoints, *of_parts} - {0.0}))

    @property
    def terms(self) -> Terms:
        """The user's functions, each extrapolated into any range of r where it fails."""
        return Terms.of(self.functions)

    def total_potential(self, r: Floats) -> Floats:
        """The vector potential V: the nucleus, the model and whatever was added.

        Parameters
        ----------
        r : ndarray
            Radii above 0, in bohr.

        Returns
        -------
        ndarray
            V in hartree, of the shape of `r`.

        Examples
        --------
        >>> import numpy as np
        >>> from dirac_core import Problem
        >>> Problem(Z=2, kappa=-1, formula="r").total_potential(np.array([1.0, 4.0]))
        array([-1. ,  3.5])
        """
        vector = self._built_in(r)[0]
        return vector + self.terms.vector_and_scalar(r)[0] if self.functions else vector

    def potentials(self, r: Floats) -> tuple[Floats, Floats]:
        """V + S, which acts on the large component F, and V − S, which acts on the small one, G.

        Parameters
        ----------
        r : ndarray
            Radii above 0, in bohr.

        Returns
        -------
        upper, lower : ndarray
            V + S and V − S in hartree, each of the shape of `r`.

        Examples
        --------
        >>> import numpy as np
        >>> from dirac_core import Problem
        >>> Problem(Z=2, kappa=-1, scalar_formula="r").potentials(np.array([1.0]))
        (array([-1.]), array([-3.]))
        """
        vector, scalar = self._built_in(r)
        if not self.functions:
            return vector + scalar, vector - scalar
        # These are combined first: where they are huge and equal, the nucleus must not be lost.
        own_vector, own_scalar = self.terms.vector_and_scalar(r)
        own_upper, own_lower = own_vector + own_scalar, own_vector - own_scalar
        return vector + scalar + own_upper, vector - scalar + own_lower

    def _built_in(self, r: Floats) -> tuple[Floats, Floats | float]:
        """V and S of the nucleus and the named model."""
        nucleus, model = NUCLEI[self.nucleus], MODELS[self.model]
        shape = nucleus.potential(r, self.rms_radius, *(getattr(self, s) for s in nucleus.settings))
        return model.potentials(r, -self.Z * shape, *(getattr(self, s) for s in model.settings))
