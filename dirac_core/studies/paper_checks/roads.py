"""Measurements of the roads that the paper describes and does not take (its section 3)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats
from ...basis.boundaries import BOUNDARIES, PENALTY, end_values
from ...forms.clouds import CloudForm
from ...forms.discretisation import complete, shared_form
from ...forms.shared import SharedForm
from ...numerics.pencil import as_sparse
from ...settings import SETTINGS, Method, Problem
from ...solver import full_spectrum, solve
from ..convergence import Point
from ..cures import about_unknowns

PROBLEM, LEVELS = Problem(Z=118, kappa=2), 15
METHOD = Method(n=240)  # few enough unknowns for dense matrices
DEGREES = range(1, int(SETTINGS["extrinsic"].limits[1]) + 1)
PENALTIES = tuple(PENALTY * 10.0**power for power in range(-6, 3))
_EVEN_CELLS = 24  # so that the clouds in the middle reach neither end
_REPRODUCED = 1e-9  # a polynomial that is missed by less is missed only by rounding


@dataclass(frozen=True)
class Bordered:
    """The mass matrix of one component, bordered by its two multipliers."""

    pattern: NDArray[np.bool_]  # in the paper's order, with the multipliers last
    zeros_on_diagonal: int
    negative_eigenvalues: int
    reach: int  # the farthest entry from the diagonal
    reordered_reach: int  # with each multiplier beside its own end
    plain_reach: int  # with no border


def _reach(matrix: Floats) -> int:
    rows, columns = np.nonzero(matrix)
    return int(np.abs(rows - columns).max())


def _on_even_nodes(problem: Problem, **settings: object) -> CloudForm:
    method = complete(problem, Method(enrichment="polynomial").replace(**settings), 1)
    return CloudForm.integrate(problem, method, np.arange(_EVEN_CELLS + 1.0))


def bordered(problem: Problem) -> Bordered:
    form = _on_even_nodes(problem, boundary="lagrange")
    mass, ends = as_sparse(form.m000).toarray(), end_values(form.basis)
    matrix = np.block([[mass, ends.T], [ends, np.zeros((2, 2))]])
    order = np.r_[len(mass), : len(mass), len(mass) + 1]
    return Bordered(
        matrix != 0,
        int(np.count_nonzero(matrix.diagonal() == 0)),
        int(np.count_nonzero(np.linalg.eigvalsh(matrix) < 0)),
        _reach(matrix),
        _reach(matrix[np.ix_(order, order)]),
        _reach(mass),
    )


@dataclass(frozen=True)
class Conditioning:
    """Condition numbers of the matrix of H, scaled as the solver scales it."""

    coupled: float
    penalised: dict[float, float]  # by the penalty, in units of c


def penalty_conditioning(problem: Problem, method: Method, levels: int) -> Conditioning:
    def condition(form: SharedForm, used: Method, penalty: float = PENALTY) -> float:
        a, b = form.pencil(used, penalty).dense()
        return float(np.linalg.cond(a + problem.rest_energy * b))

    coupled, penalised = (
        shared_form(problem, method.with_shared_basis().replace(boundary=name), levels)
        for name in ("coupled", "penalty")
    )
    return Conditioning(condition(*coupled), {p: condition(*penalised, p) for p in PENALTIES})


@dataclass(frozen=True)
class Interface:
    """Where the transition cell meets the clouds."""

    position: Floats  # as a node number
    slope: Floats  # of the function whose derivative jumps most
    jump: float  # the largest of any function's derivative, times the cell width
    consistency: int  # the degree reproduced in the transition cell by clouds of order 3


def interface(problem: Problem, boundary: str) -> Interface:
    basis = _on_even_nodes(problem, boundary=boundary).basis
    sides = basis.evaluate(2 + np.array([-1e-9, 1e-9]))[1].toarray()
    r = np.linspace(1.1, 1.9, 9)
    cubic = _on_even_nodes(problem, boundary=boundary, order=3).basis.evaluate(r)[0]
    missed = [np.abs(cubic @ basis.nodes**k - r**k).max() > _REPRODUCED for k in range(6)]
    jumps = np.abs(sides[1] - sides[0])
    position = (np.arange(4)[:, None] + np.linspace(1e-9, 1 - 1e-9, 40)).ravel()
    slope = basis.evaluate(position)[1].toarray()[:, jumps.argmax()]
    return Interface(position, slope, float(jumps.max()), missed.index(True) - 1)


@dataclass(frozen=True)
class Wiggles:
    """Of an interior node's functions, scaled to a height of 1, the derivative that swings most."""

    offsets: Floats  # from the node, in cells
    slope: Floats
    variation: float  # how far it rises and falls in all


def wiggles(problem: Problem, extrinsic: int) -> Wiggles:
    basis, node = (
        _on_even_nodes(problem, extrinsic=extrinsic, nu=Method().dilation).basis,
        _EVEN_CELLS // 2,
    )
    offsets = np.linspace(-2.5, 2.5, 501)
    values, slopes = (m.toarray().T[basis.owners == node] for m in basis.evaluate(node + offsets))
    slopes /= np.abs(values).max(axis=1, keepdims=True)
    variations = np.abs(np.diff(slopes)).sum(axis=1)
    return Wiggles(offsets, slopes[variations.argmax()], float(variations.max()))


@dataclass(frozen=True)
class Outcome:
    galerkin: Point
    stabilized: Point
    complex_eigenvalues: int  # with τ, in the whole spectrum


def outcome(problem: Problem, method: Method, levels: int) -> Outcome:
    """What a variant of the clouds gives without τ and with it."""
    galerkin, stabilized = (
        Point.of(solve(problem, side, levels=levels))
        for side in (method.replace(stabilization="none"), method)
    )
    spectrum = full_spectrum(problem, stabilized.method)
    is_complex = np.abs(spectrum.imag) > 1e-6 * np.abs(spectrum)
    return Outcome(galerkin, stabilized, int(is_complex.sum()))


@dataclass(frozen=True)
class Evidence:
    bordered: Bordered
    conditioning: Conditioning
    interfaces: dict[str, Interface]  # by boundary
    wiggles: dict[int, Wiggles]  # by extrinsic degree
    by_boundary: dict[str, Outcome]
    by_degree: dict[int, Outcome]


def gather() -> Evidence:
    """All on one problem, and at the same number of unknowns."""
    enriched = (METHOD.replace(extrinsic=k) for k in DEGREES)
    matched = (m.replace(n=m.n * about_unknowns(METHOD) // about_unknowns(m)) for m in enriched)
    return Evidence(
        bordered(PROBLEM),
        penalty_conditioning(PROBLEM, METHOD, LEVELS),
        {name: interface(PROBLEM, name) for name in ("ramp", "coupled")},
        {k: wiggles(PROBLEM, k) for k in (0, *DEGREES)},
        {name: outcome(PROBLEM, METHOD.replace(boundary=name), LEVELS) for name in BOUNDARIES},
        {method.extrinsic: outcome(PROBLEM, method, LEVELS) for method in matched},
    )
