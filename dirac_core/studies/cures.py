"""Every cure on one problem, at the same degree and about the same number of unknowns."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..forms.discretisation import complete, form_of
from ..judging.verdicts import Verdict
from ..reference.true_states import true_states
from ..settings import SETTINGS, Method, Problem
from ..solver import solve
from ..sums import SpectralSum
from ..sums.second_order import dipole_sum
from .convergence import Point, measure_timed
from .schemes import SCHEMES, VARIANTS

PAPER = "cpg-theorem"
# Lemma 2 is the paper's rule for hats, and FEM without τ repeats what Galerkin shows.
CURES = tuple(key for key in SCHEMES if key not in (*VARIANTS, "cpg-fem", "fem"))
SUMMED_LEVELS = 4  # of each κ′ with a term of their own; higher ones add too little to see
_CUBIC = Method(basis="kinetic")  # the lowest splines that every cure can use
_TRUSTED = 1e-12  # about the error of the true levels, so smaller errors count as equal
_CLEARLY = 2.0  # an error must be this much smaller to count as better


@dataclass(frozen=True)
class Score:
    """What the comparison keeps of one solve."""

    point: Point
    energies: Floats
    verdicts: tuple[Verdict, ...]
    names: tuple[str | None, ...]
    reference: Floats

    @property
    def is_clean(self) -> bool:
        """Every level is a true one."""
        return not self.point.spurious and not self.point.unresolved

    @property
    def error(self) -> float:
        """The worst, but no smaller than the reference can vouch for."""
        return max(self.point.worst_error, _TRUSTED)

    def is_clearly_less_accurate(self, other: "Score") -> bool:
        """Its error is more than twice the other's."""
        return self.error > _CLEARLY * other.error

    def beats(self, other: "Score") -> bool:
        """Clean, where the other is not, or is clearly less accurate."""
        return self.is_clean and (other.is_clearly_less_accurate(self) or not other.is_clean)


def about_unknowns(method: Method) -> int:
    """The size of a method's matrices, but for the few unknowns at the ends of the box."""
    return method.n * form_of(method).unknowns_per_cell(method)


def degree(method: Method) -> int:
    """The highest degree of the polynomials that a method's F can equal."""
    return form_of(method).degree(method)


def at_degree(key: str, method: Method, wanted: int) -> Method:
    """The scheme `key` on the nodes of `method`, as near to that degree as its basis allows."""
    cure, (lowest, highest) = SCHEMES[key].apply(method), SETTINGS["order"].limits
    if "order" in cure.ignored:
        return cure
    order = min(max(cure.order + wanted - degree(cure), lowest), highest)
    return SCHEMES[key].apply(method, int(order))


def cure_methods(
    method: Method, levels: int, *, on_page: bool = False, equal_degree: bool = True
) -> dict[str, Method]:
    """A method for each cure, with the given method's box and about as many unknowns.

    Parameters
    ----------
    method : Method
        The one whose box and size the cures take.
    levels : int
        How many levels will be asked for; no cure gets too few cells for them.
    on_page : bool, optional
        Keep n within the dashboard's limits.
    equal_degree : bool, optional
        Give clouds and splines one polynomial degree: that of `method`, but 3 to 5, which both can
        have. Hat functions have only degree 1. If False, all keep the `order` of `method`, at which
        splines are two degrees above clouds.

    Returns
    -------
    dict of str to Method
        By the name of the cure, such as "cpg-theorem" or "dkb".

    Examples
    --------
    >>> from dirac_core import Method
    >>> from dirac_core.studies.cures import cure_methods, degree
    >>> cures = cure_methods(Method(), 15)
    >>> degree(cures["cpg-theorem"]), degree(cures["dkb"]), cures["minmax"].n
    (3, 3, 200)
    """
    fewest, most = SETTINGS["n"].bounds(on_page=on_page)
    plain = SCHEMES[PAPER].apply(method)
    cures = {key: SCHEMES[key].apply(plain) for key in CURES}
    if equal_degree:
        shared = min(max(degree(method), degree(_CUBIC)), int(SETTINGS["order"].limits[1]))
        cures = {key: at_degree(key, plain, shared) for key in CURES}
    per_cell = {key: about_unknowns(cure) // cure.n for key, cure in cures.items()}
    unknowns = min(about_unknowns(method), most * min(per_cell.values()))
    return {
        key: cure.replace(n=max(round(unknowns / per_cell[key]), fewest, levels + 3))
        for key, cure in cures.items()
    }


def score(problem: Problem, method: Method, levels: int) -> Score:
    """Solve afresh, and keep the errors, verdicts and processor time.

    Parameters
    ----------
    problem : Problem
        The potential and κ.
    method : Method
        Such as one of `cure_methods`.
    levels : int
        How many true levels to find.

    Returns
    -------
    Score
        The `energies` in hartree with their `verdicts`, and the `point` that `measure` would give,
        with the time in `point.seconds`.

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import score
    >>> score(Problem(Z=92, kappa=1), Method(n=100), 2).verdicts
    ('genuine', 'genuine')
    """
    point = measure_timed(problem, method, levels)
    result = solve(problem, method, levels=levels)
    return Score(point, result.energies, result.verdicts, result.names, result.reference)


def polarizability_on_nodes(
    problem: Problem, method: Method | None, levels: int, kappa: int = -1, own_state: bool = False
) -> SpectralSum:
    """Compute a polarizability on the nodes that `solve(problem, method, levels=levels)` has.

    Unlike `dirac_core.polarizability`, it raises no warning.

    Parameters
    ----------
    problem : Problem
        The potential and κ.
    method : Method or None
        None gives the true value.
    levels : int
        How many true levels the box must hold.
    kappa : int
        The lowest level of this κ is polarized, whatever the problem's own κ.
    own_state : bool
        Whether that level is the method's own, or else the true one.

    Returns
    -------
    SpectralSum
        Its `value` is in bohr³.

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import polarizability_on_nodes
    >>> round(polarizability_on_nodes(Problem(Z=1, kappa=1), Method(n=100), 2).value, 1)
    4.5
    """
    same_nodes = method and complete(problem, method, levels)
    listed = min(levels, SUMMED_LEVELS)
    return dipole_sum(problem.replace(kappa=kappa), same_nodes, listed, own_state)


def true_energies(problem: Problem, levels: int) -> Floats:
    """(levels,): the lowest true energies, in hartree."""
    return np.array([state.energy for state in true_states(problem, levels)[:levels]])
