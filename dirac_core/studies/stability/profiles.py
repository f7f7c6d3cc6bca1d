"""Quantities along r that explain the scheme: convection, τ, and conditioning."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...basis.clouds import Clouds
from ...basis.enrichments import ENRICHMENTS
from ...basis.stabilization import STABILIZATIONS
from ...forms.discretisation import build_basis, complete, place_nodes, shared_form
from ...reference.true_states import true_states
from ...settings import Method, Problem


@dataclass(frozen=True)
class Profiles:
    r: Floats
    curves: dict[str, Floats]


def grid_numbers(problem: Problem, method: Method, levels: int) -> Profiles:
    """Compute the Péclet and Damköhler numbers of each cell, for the lowest level.

    Eliminating one component gives u″ + a·u′ + b·u = 0 for the other (the paper's section 2).
    Then Pe = |a|·h/2 and Da = |b|·h/|a|.

    Parameters
    ----------
    problem : Problem
        The potential and κ.
    method : Method
        The discretisation.
    levels : int
        How many true levels the box must hold.

    Returns
    -------
    Profiles
        `r`, the middle of each cell in bohr, and `curves` of shape (n,) for F and for G.

    Raises
    ------
    SettingsError
        If the settings cannot be solved.

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import grid_numbers
    >>> list(grid_numbers(Problem(Z=92, kappa=1), Method(n=100), 2).curves)
    ['Pe F', 'Da F', 'Pe G', 'Da G']
    """
    nodes = place_nodes(problem, complete(problem, method, levels))
    r, h = (nodes[:-1] + nodes[1:]) / 2, np.diff(nodes)
    step = 1e-4 * r
    slopes = np.subtract(problem.potentials(r + step), problem.potentials(r - step)) / (2 * step)
    upper, lower = np.subtract(problem.potentials(r), true_states(problem, levels)[0].energy)
    lower -= 2 * problem.rest_energy  # w⁻ − λ, as `upper` is w⁺ − λ
    curves = {}
    convection = {"F": -slopes[1] / lower, "G": -slopes[0] / upper}
    for (name, a), kappa in zip(convection.items(), (problem.kappa, -problem.kappa), strict=True):
        b = upper * lower / problem.c**2 - kappa * (kappa + 1) / r**2 + kappa * a / r
        curves[f"Pe {name}"] = np.abs(a) * h / 2
        curves[f"Da {name}"] = np.abs(b) * h / np.maximum(np.abs(a), 1e-100)
    return Profiles(r, curves)


def tau_profiles(problem: Problem, method: Method, levels: int) -> Profiles:
    """Compute τ at each interior node by every rule, on the same basis.

    Parameters
    ----------
    problem : Problem
        The potential and κ.
    method : Method
        The discretisation.
    levels : int
        How many true levels the box must hold.

    Returns
    -------
    Profiles
        `r`, and `curves` of shape (n − 1,): τ by rule, and the next cell's width "h". All in bohr.

    Raises
    ------
    SettingsError
        If the settings cannot be solved.

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import tau_profiles
    >>> curves = tau_profiles(Problem(Z=92, kappa=1), Method(n=100), 2).curves
    >>> bool((curves["theorem"] < curves["h"]).all())
    True
    """
    form, _ = shared_form(problem, method, levels)
    nodes = form.basis.nodes
    curves = {rule: form.tau(rule) for rule in STABILIZATIONS if rule not in ("none", "full")}
    return Profiles(nodes[1:-1], {**curves, "h": np.diff(nodes)[1:]})


def condition_numbers(problem: Problem, method: Method, levels: int) -> Profiles:
    """Compute the condition number of the moment matrix M = Σ w·P·Pᵀ, with P = [1, p].

    Parameters
    ----------
    problem : Problem
        The potential and κ.
    method : Method
        The discretisation.
    levels : int
        How many true levels the box must hold.

    Returns
    -------
    Profiles
        `r`, the middle of each inner cell in bohr, and `curves` of shape (n − 2,) by enrichment p.

    Raises
    ------
    SettingsError
        If the settings cannot be solved.

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import condition_numbers
    >>> curves = condition_numbers(Problem(Z=92, kappa=1), Method(n=100), 2).curves
    >>> bool(curves["gaussian"].max() > curves["2s"].max())
    True
    """
    nu = method.nu if method.order == 1 and not method.extrinsic else None
    plain = method.replace(basis="clouds", order=1, nu=nu, boundary="coupled", extrinsic=0)
    method = complete(problem, plain, levels)
    cells, curves = np.arange(1, method.n - 1), {}
    for name, enrichment in ENRICHMENTS.items():
        clouds = build_basis(problem, method.replace(enrichment=name))
        assert isinstance(clouds, Clouds)
        r = (clouds.nodes[cells] + clouds.nodes[cells + 1]) / 2
        with np.errstate(all="ignore"):
            (w, _), (t, _) = clouds.ingredients(cells, r[:, None])
            total = w.sum(axis=0)
            # The determinant from the centred variance, which keeps its digits as M degenerates.
            determinant = total * (w * (t - (w * t).sum(axis=0) / total) ** 2).sum(axis=0)
            trace = total + (w * (t + enrichment.at_origin(clouds.ell)) ** 2).sum(axis=0)
            largest = (trace + np.sqrt(np.maximum(trace**2 - 4 * determinant, 0))) / 2
            condition = largest[:, 0] ** 2 / determinant[:, 0]
        curves[name] = np.minimum(np.nan_to_num(condition, nan=1e60), 1e60)
    return Profiles(r, curves)
