"""Find the conventions of a solver's output. Ours stand, unless the equation confirms others.

Those of the functions are confirmed if a level then solves both radial equations. Those of the
energies are confirmed by the energies of these solutions, or else by the true levels.
"""

import dataclasses
import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Complexes, Floats, Ints
from ..errors import SettingsError
from ..judging.criteria import collapse_energy, spacings, tolerances
from ..judging.thresholds import GENUINE_ERROR
from ..reference.true_states import mirror_energy
from ..settings import Problem
from ..units import ENERGY_CHOICES, LENGTH_CHOICES
from .bound_levels import bound_range, lowest_energies
from .conventions import Conventions, known_G_scales
from .equation_fit import AveragedEquations, Fit
from .solver_output import SolverOutput
from .speed_of_light import speeds_in_rest_energy

# A score is the logarithm of how much closer a reading comes than chance would.
_LEAST_SCORE = 4.5  # about one reading of the energies in a hundred gets this by chance
_CHANCE = 1.5  # taken off each logarithm, so that a chance match scores below 0 on average
_NO_MATCH = -1.0  # the least score of an energy
_MOST_FOR_COLLAPSE = 4  # taken off, for levels far beneath the lowest true one
_PILE = 4  # so many levels at one true level are no match for it
_CLOSEST = 1e-4  # no match counts as closer
_CLEAR_LEAD = 2.0  # of the best reading of the energies over the next; ours starts with it
_DEPARTURE = 0.3  # the cost of each way in which a reading of the functions is not ours
_ODD_SCALE = 2.5  # the cost, for each level, of a scale of G that no code is known to use
_CONFIRMING = 0.1  # the misfit from which a level counts for its reading, and more as it falls
_BEYOND_DOUBT = 0.01  # a misfit under our own conventions that ends the search
_MOST_PROBED = 16  # levels; a few would do, but some lie in a continuum or are zigzags

_ENERGY_FIELDS = [
    {"units": units, "rest_energy": rest_energy, "binding": binding}
    for rest_energy, binding in ((False, False), (True, False), (False, True))
    for units in ENERGY_CHOICES
]
_FUNCTION_FIELDS = [
    {"r_unit": unit, "divided_by_r": divided, "swapped": swapped}
    for unit, divided, swapped in itertools.product(LENGTH_CHOICES, (False, True), (False, True))
]


class TwoMeaningsError(SettingsError):
    """Energies that fit the true levels equally well in two units."""


class Solutions(NamedTuple):
    """The levels that solve the equation, for any κ, under one reading of the functions."""

    conventions: Conventions
    levels: Ints
    energies: Floats
    misfits: Floats

    @property
    def score(self) -> float:
        read = self.conventions
        departures = (read.r_unit != "bohr", read.divided_by_r, read.swapped, read.G_scale != 1)
        gains = np.log(_CONFIRMING / np.maximum(self.misfits, _CLOSEST))
        return float(gains.sum() - _DEPARTURE * sum(departures)) if gains.size else -np.inf


@dataclass(frozen=True)
class EnergyReading:
    problem: Problem  # with the c that the energies imply
    conventions: Conventions
    scores: Floats  # of each of the lowest true levels

    @property
    def score(self) -> float:
        """Of the lowest levels, as far up as they help: a box or a grid spoils the higher ones."""
        first = int((self.scores > _NO_MATCH).argmax())  # a list may start above the ground state
        return float(self.scores[first:].cumsum().max() + first * _NO_MATCH / 2)

    @property
    def is_beyond_chance(self) -> bool:
        """Whether the lowest true level has a match, or higher ones have close matches."""
        return bool(self.scores[0] > _NO_MATCH) or self.score >= _LEAST_SCORE


def _allowed(options: list[dict[str, Any]], stated: Mapping[str, Any]) -> list[dict[str, Any]]:
    return [each for each in options if all(stated.get(k, v) == v for k, v in each.items())]


def _meanings(
    problem: Problem, values: Complexes, stated: Mapping[str, Any]
) -> Iterator[tuple[Problem, Conventions, Floats]]:
    """Each that the energies may have, ours first, and what they then are in hartree."""
    for fields in _allowed(_ENERGY_FIELDS, stated):
        conventions = Conventions(**fields)
        for solved in (problem, *speeds_in_rest_energy(problem, conventions, values)):
            yield solved, conventions, conventions.energies(values, solved).real


def _probed(problem: Problem, output: SolverOutput, stated: Mapping[str, Any]) -> Ints:
    """Of many levels, those that could be the lowest; with no energies, the smoothest."""
    assert output.F is not None
    if output.values is None or output.values.size <= _MOST_PROBED:
        roughness = np.abs(np.diff(output.F, axis=0)).sum(axis=0)  # each level's peak is 1
        return np.argsort(roughness)[:_MOST_PROBED]
    truth = lowest_energies(problem)[:3, None]
    meanings = _meanings(problem, output.values, stated)
    return np.unique([np.abs(energies - truth).argmin(axis=1) for *_, energies in meanings])


def _best(fits: Mapping[int, Fit], limits: tuple[float, float]) -> tuple[Floats, Floats, Floats]:
    """For each level: the least misfit of any κ that binds it, with its energy and scale of G."""
    table = np.array([(fit.worse, fit.energies, fit.scales) for fit in fits.values()])
    table[:, 0][~((limits[0] < table[:, 1]) & (table[:, 1] < limits[1]))] = 1
    misfits, energies, scales = table[table[:, 0].argmin(axis=0), :, range(table.shape[2])].T
    return misfits, energies, scales


def solutions(problem: Problem, output: SolverOutput, stated: Mapping[str, Any]) -> Solutions:
    """Under the conventions that the equation confirms best; if none, ours and no level."""
    plain = Solutions(Conventions(**stated), np.empty(0, np.intp), np.empty(0), np.empty(0))
    if output.F is None:
        return plain
    if output.G is None:
        stated = {**stated, "swapped": False, "G_scale": 1.0}
    probed, found = _probed(problem, output, stated), [(0.0, plain)]
    known = np.array(list(known_G_scales(problem).values()))
    for place, fields in enumerate(_allowed(_FUNCTION_FIELDS, stated)):
        conventions = Conventions(**fields)
        r = conventions.radii(output.r, problem)
        equations = AveragedEquations(problem, r, *conventions.functions(r, output, probed))
        limits, scales = bound_range(problem, r), {stated.get("G_scale", 1.0): 0.0}
        if "G_scale" not in stated:
            misfits, _, fitted = _best(equations.fits(None), limits)
            if misfits.min() >= _CONFIRMING:
                continue
            scale = float(fitted[misfits.argmin()])
            nearest = known[np.abs(np.log(abs(scale) / known)).argmin()]
            scales = {float(np.copysign(nearest, scale)): 0.0, scale: _ODD_SCALE}
        for scale, cost in scales.items():
            misfits, energies, _ = _best(equations.fits(scale), limits)
            solve, read = misfits < _CONFIRMING, dataclasses.replace(conventions, G_scale=scale)
            each = Solutions(read, probed[solve], energies[solve], misfits[solve])
            if place == cost == 0 and misfits.min() < _BEYOND_DOUBT and abs(scale) == 1:
                return each
            found.append((each.score - cost * each.levels.size, each))
    return max(found, key=lambda pair: pair[0])[1]


def _energy_scores(energies: Floats, truth: Floats, rest_energy: float) -> Floats:
    """For each true level, by the levels that lie less than halfway to the next."""
    above = spacings(truth)
    reach = np.maximum(np.minimum(above, np.r_[above[0], above[:-1]]) / 2, tolerances(truth))
    distances = np.abs(energies - truth[:, None]) / reach[:, None]
    near = np.count_nonzero(distances < 1, axis=1)
    chance = np.maximum(near, 1) * np.maximum(distances.min(axis=1), _CLOSEST)
    scores = np.maximum(-np.log(chance) - _CHANCE, _NO_MATCH)
    # Misread, a ladder can shrink to a point: hydrogen has λ ≈ 1 mc², and 1s is bound by 1 Ry.
    scores[near >= np.clip(energies.size, 2, _PILE)] = _NO_MATCH
    # Misread, a continuum fills the gap, and some of it matches by chance.
    is_beneath = (energies < collapse_energy(truth)) & (energies > -rest_energy)
    scores[0] -= np.clip(np.count_nonzero(is_beneath) - 1, 0, _MOST_FOR_COLLAPSE)
    return np.asarray(scores)


def energy_readings(
    problem: Problem, values: Complexes, stated: Mapping[str, Any], solved: Solutions | None = None
) -> list[EnergyReading]:
    """Ours first; but only those that the functions confirm, if they confirm any."""
    truth, meanings = lowest_energies(problem), list(_meanings(problem, values, stated))
    if values.size == 1 and (mirror := mirror_energy(problem)) is not None and solved is not None:
        truth = np.unique([mirror, *truth])  # a level with a function may be the coincidence
    if solved is not None and solved.levels.size:
        own = solved.energies
        allowed = GENUINE_ERROR * np.maximum(np.abs(own), GENUINE_ERROR * abs(truth[0]))
        agree = [np.count_nonzero(np.abs(e[solved.levels] - own) < allowed) for *_, e in meanings]
        if 2 * max(agree) >= own.size:
            meanings = [each for each, n in zip(meanings, agree, strict=True) if n == max(agree)]
    found: dict[Conventions, EnergyReading] = {}
    seen: list[Floats] = []
    for own_problem, conventions, energies in meanings:
        if any(np.allclose(energies, other, atol=0) for other in seen):  # as where mc² = 1
            continue
        seen.append(energies)
        scores = _energy_scores(energies, truth, problem.rest_energy)
        if own_problem.c != round(own_problem.c, 3) and own_problem != problem:
            scores[0] = min(scores[0], 0)  # c was fitted to this level
        reading, before = EnergyReading(own_problem, conventions, scores), found.get(conventions)
        if before is None or reading.score > before.score + _CLEAR_LEAD:
            found[conventions] = reading
    return list(found.values())


def choose(found: list[EnergyReading]) -> EnergyReading:
    """The first reading, unless another is clearly better. If two others tie, ask."""
    first, *others = found
    rivals = [each for each in others if each.score >= max(_LEAST_SCORE, first.score + _CLEAR_LEAD)]
    if not rivals:
        return first
    best = max(rivals, key=lambda reading: reading.score)
    tied = [each.conventions for each in rivals if each.score > best.score - _CLEAR_LEAD]
    if len(tied) > 1:
        meanings = "; or ".join(each.describe_energies() for each in tied)
        raise TwoMeaningsError(
            f"The energies fit in more than one way. Are they {meanings}? State units, and "
            "rest_energy or binding, or give more levels."
        )
    return best


def reading_of_mirror(
    own: EnergyReading, values: Complexes, stated: Mapping[str, Any]
) -> EnergyReading | None:
    """A reading of the energies under −κ, if it is far better than `own`."""
    kappa = own.problem.kappa
    try:
        found = energy_readings(own.problem.replace(kappa=-kappa), values, stated)
    except SettingsError:  # it binds no level
        return None
    if kappa > 0:  # the lowest level of −κ may be the coincidence
        found = [dataclasses.replace(each, scores=np.r_[0, each.scores[1:]]) for each in found]
    best = max(found, key=lambda reading: reading.score)
    lead = _CLEAR_LEAD + 0.2 * own.score  # a long ladder's score is that uncertain
    return best if best.score > max(_LEAST_SCORE, own.score + lead) else None
