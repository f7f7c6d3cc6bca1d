"""Schrödinger's equation on the clouds and nodes that Galerkin's method uses for Dirac's."""

import numpy as np
from scipy.sparse import diags_array
from scipy.sparse.linalg import eigsh

from ...arrays import Floats
from ...basis.quadrature import gauss
from ...errors import SettingsError
from ...forms.discretisation import shared_form
from ...names import orbital_momentum
from ...settings import Method, Problem


def bohr_levels(problem: Problem, levels: int) -> Floats:
    """The lowest exact levels of Schrödinger's equation for the ℓ of κ: −mZ²/2N², in hartree."""
    if not (problem.is_bare and problem.has_exact_levels):
        raise SettingsError(
            "Schrödinger's levels are compared for a bare point nucleus only. "
            "Use nucleus = point, with no other potential."
        )
    principal = orbital_momentum(problem.kappa) + 1 + np.arange(levels)
    return np.asarray(-problem.mass * problem.Z**2 / (2.0 * principal**2))


def schrodinger_levels(problem: Problem, method: Method, levels: int) -> Floats:
    """The lowest eigenvalues of Galerkin's form of Schrödinger's equation, in hartree.

    The kinetic energy is ∫(F′ + κF/r)² dr/2m, which holds the barrier ℓ(ℓ + 1)/2mr².

    Parameters
    ----------
    problem : Problem
        A bare point nucleus.
    method : Method
        Its nodes and clouds are used, and its τ is not.
    levels : int
        How many.

    Returns
    -------
    ndarray, shape (levels,)
        Ascending.

    Raises
    ------
    SettingsError
        If the problem is not a bare point nucleus.

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies.lessons.schrodinger import schrodinger_levels
    >>> schrodinger_levels(Problem(Z=1, kappa=-1), Method(n=100), 2).round(4).tolist()
    [-0.5, -0.125]
    """
    below_all = 1.5 * bohr_levels(problem, 1)[0]
    form, _ = shared_form(problem, method, levels)
    rule = gauss(form.basis, problem.cuts)
    r, weights = rule.r.ravel(), rule.weights.ravel()
    values, slopes = (
        rule.samples.spread(local, form.basis.size) @ form.functions.admissible[::2, ::2]
        for local in (rule.samples.values, rule.samples.slopes)
    )
    momentum = slopes + diags_array(problem.kappa / r) @ values
    kinetic = momentum.T @ diags_array(weights / (2 * problem.mass)) @ momentum
    potential = values.T @ diags_array(weights * problem.potentials(r)[0]) @ values
    mass = values.T @ diags_array(weights) @ values
    found = eigsh(
        (kinetic + potential).tocsc(),
        levels,
        mass.tocsc(),
        sigma=below_all,
        v0=np.ones(mass.shape[0]),
        return_eigenvectors=False,
    )
    return np.sort(found)
