"""Single numbers about a solve. Lessons ask about them, and state their claims in them."""

from collections.abc import Callable

import numpy as np

from ...arrays import Floats
from ...auditing.report import Audit
from ...judging.verdicts import SPURIOUS
from ...reference.true_states import mirror_energy
from ...result import Result
from ...settings import Method, Problem
from ...solver import solve
from ...sums.second_order import dipole_sum
from ..basis import basis_window
from ..cures import true_energies
from ..stability.dispersion import Dispersion, dispersion_relation, zigzag_levels
from .differences import audited_differences
from .local_fit import cloud_bumps, local_fit
from .outlines import Outline, outline, true_outline
from .schrodinger import bohr_levels, schrodinger_levels
from .shells import MOST_ELECTRONS, closed_shells, overbinding, subshells
from .spline_waves import SplineWaves, spline_waves
from .wall import leans, wall
from .waves import even_rows


def _worst_error(result: Result) -> float:
    return max(result.errors.values())


def _price(result: Result) -> float:
    plain = solve(result.problem, result.method.replace(stabilization="none"), levels=result.levels)
    return _worst_error(result) / _worst_error(plain)


def _best_eps(result: Result) -> float:
    """The power of ten, from 1 to 10⁻⁶, that gives the least error."""
    methods = (result.method.replace(eps=10.0**-power) for power in range(7))
    tried = (solve(result.problem, method, levels=result.levels) for method in methods)
    return min(tried, key=_worst_error).method.eps or 0


def _cloud_sums(result: Result, derivative: bool) -> float:
    shapes = basis_window(result.problem, result.method, result.levels, 0)
    if derivative:
        return float(np.abs(shapes.slopes.sum(axis=0)).max() / np.abs(shapes.slopes).max())
    return float(shapes.values.sum(axis=0).max())


def _instilled_energy(result: Result) -> float:
    return float(result.energies[result.positions("instilled")[0]])


def _waves(result: Result) -> Dispersion:
    return dispersion_relation(result.problem, result.method, result.levels)


def _fit_against_cloud(result: Result) -> float:
    nu = result.method.dilation
    clouds = cloud_bumps(nu)
    heights = [local_fit(nu, x).height for x in clouds.x]
    return float(np.abs(heights - clouds.values[clouds.middle]).max())


def _prediction_error(result: Result) -> float:
    """Of the spurious levels, against those of the envelope's equation."""
    predicted = zigzag_levels(result.problem, _waves(result).zigzag_speed, 0)
    return float(np.abs(predicted[: result.spurious.size] / result.spurious - 1).max())


def _envelope(result: Result) -> Outline:
    return outline(result, result.positions(*SPURIOUS)[0]).envelope


def _envelope_against_mirror(result: Result) -> float:
    mirror = solve(result.problem.replace(kappa=-result.problem.kappa), result.method, levels=1)
    raised = np.abs(_envelope(result).F) ** _waves(result).zigzag_speed
    return float(np.abs(raised - true_outline(mirror, 0).F).max())


def copies(result: Result) -> int:
    """The spurious levels that have the energy of the lowest level of −κ."""
    mirror = mirror_energy(result.problem)
    return int(np.isclose(result.spurious, mirror, rtol=1e-3).sum()) if mirror else 0


def _copies_flip_share(result: Result) -> float:
    """The largest share of cells in which a copy's F changes sign: 1 for a zigzag."""
    shares = []
    for i in result.positions(*SPURIOUS)[: copies(result)]:
        F = result.wavefunction(i, result.nodes)[0]
        alive = np.flatnonzero(np.abs(F) > 0.2 * np.abs(F).max())
        shares.append(np.mean(np.diff(np.sign(F[alive[0] : alive[-1]])) != 0))
    return float(max(shares))


def _true_misfits(result: Result) -> float:
    return float(np.delete(result.misfits, result.positions(*SPURIOUS)).max())


def _shell(result: Result, which: int, *, of_true: bool) -> float:
    """How many electrons it takes to close that shell, counting shells from 0."""
    true, computed = subshells(result.problem, result.method)
    return closed_shells(true if of_true else computed, MOST_ELECTRONS)[which]


def _against_bohr(result: Result, energies: Floats) -> float:
    return float(np.abs(energies / bohr_levels(result.problem, result.levels) - 1).max())


def _schrodinger_zigzag_over_dearest(result: Result) -> float:
    costs = _waves(result).schrodinger
    assert costs is not None
    return float(costs[-1] / costs.max())


def _spline_waves(result: Result, *, is_cured: bool = True) -> SplineWaves:
    h = _waves(result).cell_width
    assert h is not None
    return spline_waves(result.problem, result.method, h, is_cured)


def _zigzag_share(result: Result, *, is_cured: bool) -> float:
    """What a zigzag of splines costs, over the true cost of a wave of that length."""
    return _spline_waves(result, is_cured=is_cured).cost(np.pi) / float(_waves(result).exact[-1])


def _zigzag_small_over_slope(result: Result) -> float:
    wave = _spline_waves(result).slope_and_small(np.pi, 2)
    return float(wave.small.max() / wave.slope.max())


def _tau_against_lean(result: Result) -> float:
    """How far τ is from the distance between a cloud's node and its centre, in cells."""
    return float(np.abs(np.abs(leans(result)) - wall(result).tau).max())


def _polarizability_error(
    result: Result, *, with_spurious: bool = True, own: bool = False
) -> float:
    found = dipole_sum(result.problem, result.method.replace(r_max=None), result.levels, own)
    value = found.value if with_spurious else found.value - found.spurious_part
    return value / found.reference - 1


def _differences(result: Result, wilson: float) -> Audit:
    """The same problem by central differences, on as many points as the method has cells."""
    return audited_differences(result.problem, wilson, result.method.n, result.levels)


def _differences_against_both_ladders(result: Result) -> float:
    """How far the eigenvalues are from the true levels of κ and of −κ taken together."""
    mirror = true_energies(result.problem.replace(kappa=-result.problem.kappa), result.levels)
    both = np.sort(np.r_[result.reference, mirror])[: result.levels]
    return float(np.abs(_differences(result, 0.0).energies / both - 1).max())


FACTS: dict[str, Callable[[Result], float]] = {
    "spurious": lambda result: result.spurious.size,
    "instilled": lambda result: len(result.positions("instilled")),
    "coincidence": lambda result: len(result.positions("coincidence")),
    "genuine": lambda result: result.genuine.size,
    "worst_error": _worst_error,
    "error_over_galerkin": _price,
    "best_eps": _best_eps,
    "true_below_instilled": lambda result: sum(result.genuine < _instilled_energy(result)),
    "gap": lambda result: 2 * result.problem.rest_energy,
    "lowest_energy": lambda result: result.energies[0],
    "percent_of_gap": lambda result: -50 * result.energies[0] / result.problem.rest_energy,
    "distance_to_mirror": lambda result: abs(
        result.energies[0] / (mirror_energy(result.problem) or np.inf) - 1
    ),
    "instilled_energy": _instilled_energy,
    "spurious_sign_changes": lambda result: (
        result.judgements[result.positions(*SPURIOUS)[0]].sign_changes
    ),
    "largest_cloud_sum": lambda result: _cloud_sums(result, derivative=False),
    "largest_derivative_sum": lambda result: _cloud_sums(result, derivative=True),
    "fit_against_cloud": _fit_against_cloud,
    "zigzag_speed": lambda result: _waves(result).zigzag_speed,
    "even_zigzag_speed": lambda result: even_rows(result.method).zigzag_speed,
    "blind_spots": lambda result: _waves(result).blind_spots,
    "zigzag_cost_over_pull": lambda result: (
        _waves(result).stabilized[-1] / _waves(result).attraction
    ),
    "copies": copies,
    "copies_flip_share": _copies_flip_share,
    "prediction_error": _prediction_error,
    "envelope_against_mirror": _envelope_against_mirror,
    "true_crossings": lambda result: true_outline(result, 0).crossings,
    "envelope_crossings": lambda result: _envelope(result).crossings,
    "trapped": lambda result: len(wall(result).trapped),
    "grip": lambda result: wall(result).grip,
    "tau_spike": lambda result: wall(result).spike,
    "least_spurious_misfit": lambda result: result.misfits[result.positions(*SPURIOUS)].min(),
    "largest_true_misfit": _true_misfits,
    "tau_against_lean": _tau_against_lean,
    "last_cell": lambda result: np.diff(result.nodes)[-1],
    "polarizability_error": _polarizability_error,
    "polarizability_miss_with_own_state": lambda result: abs(
        _polarizability_error(result, own=True)
    ),
    "polarizability_error_without_spurious": lambda result: _polarizability_error(
        result, with_spurious=False
    ),
    "differences_surplus": lambda result: _differences(result, 0.0).surplus,
    "differences_against_both_ladders": _differences_against_both_ladders,
    "wilson_surplus": lambda result: _differences(result, 1.0).surplus,
    "wilson_error": lambda result: np.abs(
        _differences(result, 1.0).energies / result.reference - 1
    ).max(),
    "overbinding_of_ten": lambda result: overbinding(
        result.problem, result.method.replace(r_max=None)
    )[9],
    "first_shell": lambda result: _shell(result, 0, of_true=False),
    "second_shell": lambda result: _shell(result, 1, of_true=False),
    "first_true_shell": lambda result: _shell(result, 0, of_true=True),
    "second_true_shell": lambda result: _shell(result, 1, of_true=True),
    "schrodinger_error": lambda result: _against_bohr(
        result, schrodinger_levels(result.problem, result.method, result.levels)
    ),
    "schrodinger_zigzag_over_dearest": _schrodinger_zigzag_over_dearest,
    "distance_to_schrodinger": lambda result: _against_bohr(result, result.genuine),
    "zigzag_share": lambda result: _zigzag_share(result, is_cured=True),
    "uncured_zigzag_share": lambda result: _zigzag_share(result, is_cured=False),
    "zigzag_small_over_slope": _zigzag_small_over_slope,
    "least_excess": lambda result: (1 - result.genuine / result.reference).min(),
}


def fact(problem: Problem, method: Method, levels: int, name: str) -> float:
    """Solve, and give one number about the result.

    Parameters
    ----------
    problem : Problem
    method : Method
    levels : int
        How many true levels to solve for.
    name : str
        A key of `FACTS`.

    Returns
    -------
    float
        A count, a ratio, or a quantity in atomic units.

    Raises
    ------
    SettingsError
        If the settings cannot be solved.

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies.lessons.facts import fact
    >>> fact(Problem(Z=92, kappa=1), Method(n=100, stabilization="none"), 2, "coincidence")
    1.0
    """
    return float(FACTS[name](solve(problem, method, levels=levels)))
