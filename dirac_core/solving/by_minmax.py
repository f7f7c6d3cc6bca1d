"""True levels as a Result."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Floats, read_only
from ..basis.hats import Hats
from ..cache import cached
from ..errors import AccuracyWarning
from ..forms.interface import States
from ..judging.misfit import equation_misfits
from ..judging.verdicts import Judgement
from ..numerics.quadrature import gauss_rule, subdivide
from ..reference.energies.antiparticles import antiparticle_note
from ..reference.energies.elements import DEGREE
from ..reference.energies.first_guesses import Window
from ..reference.energies.minmax import Levels, lowest_levels
from ..reference.sampling.wkb import SampledPotential
from ..reference.true_states import TrueState, reference_levels, require, true_states
from ..reference.wavefunctions.near_degenerate import may_coincide_with_next
from ..reference.wavefunctions.states import TracedState, traced_states
from ..result import Result
from ..settings import LEVELS, SETTINGS, Method, Problem
from ..settings.problem import refusal
from .table_error import table_errors


@dataclass(frozen=True, kw_only=True)
class TrueMethod(Method):
    """Stands for `true_levels` itself, so `solve` gives the true levels for it.

    Its settings only name the kind of scheme. A plain Method with the same ones is the min-max
    form on B-splines, which is another solver.
    """

    @classmethod
    def on(cls, edges: Floats) -> "TrueMethod":
        return cls(
            basis="minmax",
            stabilization="none",
            n=int(np.clip(edges.size - 1, *SETTINGS["n"].limits)),
            r_max=float(np.clip(edges[-1], *SETTINGS["r_max"].limits)),
        )

    def _as_plain(self, **changes: Any) -> Method:
        method = Method(**self.as_dict() | changes)
        if method.basis == self.basis:
            warnings.warn(
                "This Method is only a label for the solver behind true_levels, which has no "
                "settings. A copy of it selects another solver, the min-max form on B-splines. "
                "Call true_levels again, or construct the Method that you want.",
                AccuracyWarning,
                stacklevel=3,
            )
        return method

    def replace(self, **changes: Any) -> Any:
        return self._as_plain(**changes)

    def as_code(self) -> str:
        return self._as_plain().as_code()


_CAUSES = (  # in the order of Levels.error_parts
    "Rounding limits the accuracy of an energy that is this small compared with the potential:",
    "The potential is too rough to follow: smooth it, declare its breakpoints, or",
    "The potential gives no usable value, or loses its digits to cancellation, at radii where the "
    "level is not negligible: rewrite the function (np.expm1 often helps), or",
)
_NEAR_DEGENERATE = 1e4  # levels closer than this many times their errors can trade functions


@dataclass(frozen=True)
class TracedExpansion:
    """Combinations of traced states. The basis only carries nodes, at which to draw them."""

    basis: Hats
    traced: tuple[TracedState, ...]

    def _combine(self, coefficients: Floats, r: Floats, *, slopes: bool) -> Floats:
        total = np.zeros((2, r.size, coefficients.shape[1]))
        for row, column in zip(*np.nonzero(coefficients), strict=True):
            trace = self.traced[row].trace
            values = trace.slopes(r) if slopes else trace.values(r)
            total[..., column] += coefficients[row, column] * values
        return total

    def components(self, coefficients: Floats, r: Floats) -> tuple[Floats, Floats]:
        F, G = self._combine(coefficients, r, slopes=False)
        return F, G

    def states(self, coefficients: Floats, r: Floats) -> States:
        dF, dG = self._combine(coefficients, r, slopes=True)
        return States(*self.components(coefficients, r), dF, dG)


@dataclass(frozen=True, eq=False, repr=False)
class TrueResult(Result):
    """What `true_levels` gives."""

    expansion: TracedExpansion

    @property
    def is_true(self) -> bool:
        return True

    @cached_property
    def misfits(self) -> Floats:
        return read_only(np.array([self._misfit(state) for state in self.expansion.traced]))

    def _misfit(self, state: TracedState) -> float:
        trace, energy = state.trace, np.array([state.energy])
        r, weights = (array.ravel() for array in gauss_rule(trace.edges, 2))
        sampled = States(*trace.values(r)[..., None], *trace.slopes(r)[..., None])
        return float(equation_misfits(state.tracer.equations, energy, sampled, r, weights)[0, 0])

    @property
    def unknowns(self) -> int:
        return self.nodes.size - 2

    def true_state(self, i: int) -> TrueState:
        return self.expansion.traced[i]

    def _components(self, i: int, r: Floats) -> tuple[Floats, Floats]:
        return self.true_state(i).wavefunction(r)


def _all_levels(problem: Problem) -> Levels:
    if endless := Window.of(SampledPotential.of(problem)).endless:
        raise refusal(
            problem,
            f'levels = "all": this potential {endless}, so it has no last level. Give a number.',
        )
    most = int(LEVELS.limits[1])
    found = lowest_levels(problem, most + 1)
    if found.energies.size > most:
        raise refusal(
            problem, f'levels = "all": this potential binds more than {most} levels. Give a number.'
        )
    require(found, found.energies.size + (found.forbidden is not None))
    return found


def _with_any_near_degenerate(problem: Problem, levels: int) -> Levels:
    """The lowest levels; and a few more, if one in another well could coincide with the last."""
    found = lowest_levels(problem, levels)
    require(found, levels)
    if problem.is_bare or not may_coincide_with_next(found):
        return found
    more = reference_levels(problem, levels)
    return more if more.energies.size > levels else found


def _missed_tolerance(found: Levels, of_tables: Floats, tol: float) -> Iterator[str]:
    estimates = found.errors / np.abs(found.energies)
    # A table that its digits make rough warns by itself, once that matters, with the true cause.
    estimates[(estimates < of_tables) & (found.error_parts.argmax(axis=0) == 1)] = 0
    if estimates.size and estimates.max() > tol:
        worst = int(estimates.argmax())
        yield (
            f"tol = {tol:g} was not met: the estimated error of level {worst + 1} is "
            f"{estimates[worst]:.1e}. {_CAUSES[found.error_parts[:, worst].argmax()]} raise tol."
        )


def _near_degenerate(found: Levels, count: int) -> Iterator[str]:
    is_close = np.diff(found.energies) < _NEAR_DEGENERATE * found.errors[1:]
    for k in np.flatnonzero(is_close[:count])[:1]:
        yield (
            f"Levels {k + 1} and {k + 2} are nearly degenerate. Their energies are accurate and "
            "their wave functions are orthogonal, but each wave function may be any mixture of "
            "the two states. If they lie in separate wells, solve each well by itself."
        )


def _antiparticles(found: Levels) -> Iterator[str]:
    """Any barrier binds some, just above −2mc². Those are named only if nothing else is bound."""
    problem = found.mesh.problem
    if note := antiparticle_note(problem, 0.01 * problem.rest_energy if found.energies.size else 0):
        yield note


@cached
def solve_by_minmax(problem: Problem, levels: int | None, tol: float) -> TrueResult:
    """`levels` is None for all that are bound."""
    found = _all_levels(problem) if levels is None else _with_any_near_degenerate(problem, levels)
    count, edges = levels or found.energies.size, found.mesh.edges
    asked, traced = found.lowest(count), traced_states(found)[:count]
    of_tables = table_errors(problem, traced)
    warnings = (
        *_missed_tolerance(asked, of_tables.errors, tol),
        *_near_degenerate(found, count),
        *of_tables.warnings,
        *(_antiparticles(found) if levels is None else ()),
    )
    judgements = (
        Judgement(
            "genuine",
            f"Found by the min-max principle. The number of levels below it is {k}, by "
            "Sylvester's law of inertia.",
            1.0,
            k,
            k,
        )
        for k in range(count)
    )
    return TrueResult(
        problem,
        TrueMethod.on(edges),
        count,
        asked.energies.astype(complex),
        tuple(judgements),
        true_states(problem, count) if problem.has_exact_levels else traced,
        TracedExpansion(Hats(np.r_[0, subdivide(edges, np.full(edges.size - 1, DEGREE))]), traced),
        np.eye(count),
        warnings,
        asked.errors / np.abs(asked.energies) + of_tables.errors,
    )
