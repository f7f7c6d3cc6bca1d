"""The discretisation, and the families of bases. The defaults are the paper's hp-CPG scheme."""

from dataclasses import dataclass

from ..basis.boundaries import BOUNDARIES
from ..basis.enrichments import ENRICHMENTS
from ..basis.nodes import NODE_MAPS
from ..basis.quadrature import INTEGRATIONS
from ..basis.stabilization import STABILIZATIONS
from ..errors import SettingsError
from .spec import Checked, documents, setting

_OF_CLOUDS = ("nu", "enrichment", "boundary", "extrinsic")
_ON_SPLINES = (*_OF_CLOUDS, "stabilization", "tau_scale", "integration")
# By order, which ν must exceed. The first is the paper's.
_USUAL_NU = {1: 2.2, 2: 3.2, 3: 3.6, 4: 4.6, 5: 5.6}
_SHEPARD_NU = 1.5  # for extrinsic clouds, whose fit is of order 0
_VOID_THE_PROOF = {"integration": ("scni", "gauss"), "boundary": ("penalty", "coupled")}
_NU_MARGIN = 0.01  # at ν = order, some point lies in too few clouds for the fit to exist


@dataclass(frozen=True)
class _Family:
    label: str
    ignores: tuple[str, ...] = ()  # settings that have no effect on it
    name: str = "clouds"  # short, for a legend
    functions: str = "basis functions"  # what F is built from
    summary: str = ""  # how F and G are built, in one sentence; {degree} is that of its splines


def _on_splines(label: str, name: str, small_component: str) -> _Family:
    summary = f"F is built from B-splines of degree {{degree}}; {small_component}."
    return _Family(label, _ON_SPLINES, name, "B-splines", summary)


BASES = {
    "clouds": _Family("hp-clouds", functions="clouds"),
    "fem": _Family(
        "hat functions (FEM)",
        (*_OF_CLOUDS, "order"),
        "FEM",
        "hat functions",
        "Each hat function is 1 at its own node and 0 at all the others.",
    ),
    "dkb": _on_splines(
        "DKB B-splines",
        "DKB",
        "each spline gives two basis functions, whose F and G are related by kinetic balance",
    ),
    "minmax": _on_splines(
        "min-max on B-splines", "min-max", "G is an independent polynomial in each cell"
    ),
    "unequal": _on_splines(
        "B-splines of unequal degree",
        "unequal splines",
        "G is built from splines one degree higher",
    ),
    "kinetic": _on_splines(
        "kinetic balance on B-splines",
        "kinetic balance",
        "G is built by applying d/dr + κ/r to those splines",
    ),
    "squared": _on_splines(
        "squared Hamiltonian on B-splines",
        "squared H",
        "so is G, and at a point nucleus with γ < 1 both are multiplied by r^(γ − 1)",
    ),
}


@documents()
@dataclass(frozen=True, kw_only=True)
class Method(Checked):
    """How the problem is turned into matrices. `None` is filled in when it is solved.

    The defaults are the paper's hp-CPG scheme. A method cannot be changed; `replace` makes another.

    Parameters
    ----------
    {settings}

    Raises
    ------
    SettingsError
        If a value lies outside its limits, the box has no room, or `nu` is too small for `order`.

    Examples
    --------
    >>> from dirac_core import Method, Problem, solve
    >>> galerkin = Method(n=200, stabilization="none")
    >>> galerkin.is_galerkin, galerkin.dilation
    (True, 2.2)
    >>> solve(Problem(Z=118, kappa=2), galerkin, levels=2).verdicts[0]
    'coincidence'
    """

    n: int = setting(
        600,
        symbol="n",
        label="Cells",
        help="The number of intervals between nodes. Clouds have 2(n − 1) unknowns.",
        kind=int,
        limits=(10, 20_000),
        page_limits=(20, 2000),
    )
    nu: float | None = setting(
        None,
        symbol="ν",
        label="Cloud size",
        help="A cloud's radius in node spacings. The paper advises 2.2 to 2.7.",
        limits=(1 + _NU_MARGIN, 10),
        page_limits=(1.05, 7),
        recommended=(2.2, 2.7),
    )
    eps: float | None = setting(
        None,
        symbol="ε",
        label="Node intensity",
        help="A smaller value packs the nodes closer to the origin. The paper advises 1e-6 to "
        "1e-4.",
        limits=(1e-30, 1),
        page_limits=(1e-16, 1),
        recommended=(1e-6, 1e-4),
    )
    r_min: float = setting(
        0.0,
        label="Box start (bohr)",
        help="The inner end of the box, in bohr. F and G are held at zero there.",
        limits=(0, 1e3),
    )
    r_max: float | None = setting(
        None,
        label="Box end (bohr)",
        help="The outer end of the box, in bohr. On auto, the box is large enough for the levels "
        "asked for.",
        limits=(1e-6, 1e8),
    )
    enrichment: str = setting(
        "2s",
        label="Enrichment",
        help="The function built into clouds of order 1.",
        choices=ENRICHMENTS,
    )
    stabilization: str = setting(
        "theorem",
        symbol="τ",
        label="Stabilization",
        help="The rule for τ, the strength of the term that removes spurious levels. The paper "
        "gives Theorem 1 for clouds and Lemma 2 for hat functions. The full test function needs "
        "no τ, and provably adds no spurious level.",
        choices=STABILIZATIONS,
    )
    tau_scale: float = setting(
        1.0,
        label="τ scale",
        help="Multiplies τ: 0 gives Galerkin's method, and 1 gives τ as the rule sets it.",
        limits=(0, 1000),
        page_limits=(0, 30),
    )
    integration: str = setting(
        "gauss", label="Integration", help="How the integrals are taken.", choices=INTEGRATIONS
    )
    basis: str = setting(
        "clouds", label="Basis", help="The functions that F and G are built from.", choices=BASES
    )
    order: int = setting(
        1,
        label="Order",
        help="The polynomial order of the basis. The paper uses order 1, and higher orders are "
        "our extension. B-splines have degree order + 2.",
        kind=int,
        limits=(1, max(_USUAL_NU)),
    )
    nodes: str = setting(
        "exponential", label="Nodes", help="How nodes are spread along r.", choices=NODE_MAPS
    )
    boundary: str = setting(
        "coupled",
        label="Boundary",
        help="How clouds hold F and G at zero at the ends of the box.",
        choices=BOUNDARIES,
    )
    extrinsic: int = setting(
        0,
        label="Extrinsic degree",
        help="Multiplies Shepard's clouds by monomials up to this degree; 0 is the paper's choice.",
        kind=int,
        limits=(0, 3),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.r_max is not None and self.r_max < 2 * self.r_min:
            raise SettingsError(
                f"r_max = {self.r_max:g} leaves no room above r_min = {self.r_min:g}. "
                "Make r_max at least twice r_min."
            )
        if not {"nu", "order"} & self.ignored and self.dilation < self.order + _NU_MARGIN:
            raise SettingsError(
                f"nu = {self.nu:g} is too small for order = {self.order}: clouds need nu above "
                f"their order. Use nu = {_USUAL_NU[self.order]}, or leave it on auto."
            )
        for name, (voiding, usual) in _VOID_THE_PROOF.items():
            if self.is_full and getattr(self, name) == voiding and name not in self.ignored:
                raise SettingsError(
                    f"{name} = {voiding} voids the proof of stabilization = full, which needs "
                    f"exact integrals of functions that vanish at the ends. Use {name} = {usual}, "
                    "or another stabilization."
                )

    @property
    def dilation(self) -> float:
        """ν, as given or as usual for the order."""
        usual = _SHEPARD_NU if self.extrinsic else _USUAL_NU[self.order]
        return usual if self.nu is None else self.nu

    @property
    def ignored(self) -> frozenset[str]:
        """The settings that have no effect, given the others."""
        ignored = set(BASES[self.basis].ignores)
        if self.extrinsic and "extrinsic" not in ignored:
            ignored |= {"order", "enrichment"}
        if self.order > 1 and "order" not in ignored:
            ignored.add("enrichment")
        if self.stabilization in ("none", "full"):
            ignored.add("tau_scale")
        return frozenset(ignored)

    @property
    def has_tau(self) -> bool:
        """Whether the test functions are the paper's (ψ, τψ′), with a τ that is not 0."""
        return "tau_scale" not in self.ignored and self.tau_scale > 0

    @property
    def is_galerkin(self) -> bool:
        return not self.has_tau and not self.is_full

    @property
    def is_full(self) -> bool:
        """Whether the method uses the full test function, which has no τ to choose."""
        return self.stabilization == "full" and "stabilization" not in self.ignored

    def with_shared_basis(self) -> "Method":
        """This method or, if it has no τ to study, the most similar method that has one.

        That is the paper's τ in place of the full test function, and clouds in place of B-splines.

        Returns
        -------
        Method
            One in which F and G share a basis: clouds or hat functions.

        Examples
        --------
        >>> from dirac_core import Method
        >>> Method(basis="dkb").with_shared_basis().basis
        'clouds'
        """
        method = self.replace(stabilization="theorem") if self.stabilization == "full" else self
        return (
            method.replace(basis="clouds", nu=None) if "stabilization" in self.ignored else method
        )
