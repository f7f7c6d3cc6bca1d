"""Find the conventions under which a solver's output fits the lowest true levels best.

Each reading gets a score: the logarithm of how much closer it comes to the true energies and
functions than chance would. So one exact match outweighs several loose ones.
"""

import dataclasses
import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Floats, Ints
from ..errors import SettingsError
from ..judging.criteria import collapse_energy, spacings, tolerances
from ..judging.thresholds import NAMING_OVERLAP
from ..reference.true_states import TrueState
from ..settings import Problem
from ..units import ENERGY_CHOICES, LENGTH_CHOICES
from .bound_levels import PROBED_LEVELS, lowest_states
from .conventions import Conventions, known_G_scales
from .solver_output import SolverOutput

_LEAST_SCORE = 4.5  # about one reading in a hundred gets this by chance
_CHANCE = 1.5  # taken off each logarithm, so that a chance match scores below 0 on average
_NO_MATCH = -1.0  # the least score of an energy
_MOST_FOR_COLLAPSE = 4  # taken off, for levels far beneath the lowest true one
_PILE = 4  # so many levels at one true level are no match for it
_CLOSEST = 1e-4  # no match counts as closer
_CLEAR_LEAD = 2.0  # of the best reading of the energies over the next; ours starts with it
_DEPARTURE = 0.3  # the cost of each way in which a reading of the functions is not ours
_CERTAIN_LIKENESS = 5.0  # F and G both within about 0.1% of a true state's
_TELLS_A_SCALE = 0.99  # the squared cosine from which a level can give G a scale of its own
_SCALE_TOLERANCE = 1.4  # the factor within which a fitted scale of G is taken for a known one

_ENERGY_FIELDS = [
    {"units": units, "rest_energy": rest_energy, "binding": binding}
    for rest_energy, binding in ((False, False), (True, False), (False, True))
    for units in ENERGY_CHOICES
]
_FUNCTION_FIELDS = [
    {"r_unit": unit, "divided_by_r": divided, "swapped": swapped}
    for unit, divided, swapped in itertools.product(LENGTH_CHOICES, (False, True), (False, True))
]


@dataclass(frozen=True)
class Reading:
    kappa: int
    conventions: Conventions
    scores: Floats  # of each probed true level
    likeness: float = 0.0  # the score of the functions alone, for the level that does best

    @property
    def is_beyond_doubt(self) -> bool:
        return self.likeness > _CERTAIN_LIKENESS

    @property
    def is_beyond_chance(self) -> bool:
        """Whether the lowest true level has a match, or higher ones have close matches."""
        return bool(self.scores[0] > _NO_MATCH) or self.score >= _LEAST_SCORE

    @property
    def score(self) -> float:
        """Of the lowest levels, as far up as they help: a box or a grid spoils the higher ones."""
        return float(self.scores.cumsum().max())


@dataclass(frozen=True)
class _Shapes:
    """How the functions, read one way, project on the true ones: (components, levels, states)."""

    fields: Mapping[str, Any]
    squared_cosines: Floats
    amplitudes: Floats

    def scores(self, near: Sequence[Ints]) -> Floats:
        scores = np.zeros(len(near))
        for k, levels in enumerate(near):
            if levels.size:
                # Two mixed levels share one true state between them.
                shares = np.sort(self.squared_cosines[:, levels, k])[:, ::-1][:, :2].cumsum(axis=1)
                lacking = np.maximum(np.abs(1 - shares).min(axis=1), _CLOSEST)
                scores[k] = -np.log(lacking).mean() - _CHANCE
        return scores

    def G_scale(self, near: Sequence[Ints], problem: Problem, sign: int) -> float:
        """The known scale that is closest to the fitted one, unless a good level rules that out."""
        ratios, best = [], 0.0
        for k, levels in enumerate(near):
            likeness = self.squared_cosines[:, levels, k].min(axis=0)
            if likeness.max(initial=0) > NAMING_OVERLAP:
                large, small = self.amplitudes[:, levels[likeness.argmax()], k]
                ratios.append(sign * large / small)
                best = max(best, likeness.max())
        if not ratios:
            return 1.0
        fitted = sorted(ratios)[len(ratios) // 2]
        known = np.array(list(known_G_scales(problem).values()))
        distances = np.abs(np.log(abs(fitted) / known))
        if distances.min() > np.log(_SCALE_TOLERANCE) and best > _TELLS_A_SCALE:
            return float(fitted)
        return float(np.copysign(known[distances.argmin()], fitted))


def _allowed(options: list[dict[str, Any]], stated: Mapping[str, Any]) -> list[dict[str, Any]]:
    return [each for each in options if all(stated.get(k, v) == v for k, v in each.items())]


def _energy_scores(energies: Floats, truth: Floats) -> tuple[Floats, list[Ints]]:
    """For each true level: its score, and the levels that lie less than halfway to the next."""
    above = spacings(truth)
    reach = np.maximum(np.minimum(above, np.r_[above[0], above[:-1]]) / 2, tolerances(truth))
    scores, near = np.full(truth.size, _NO_MATCH), []
    # Misread, a ladder can shrink to a point: hydrogen has λ ≈ 1 mc², and 1s is bound by 1 Ry.
    pile = np.clip(energies.size, 2, _PILE)
    for k, distances in enumerate(np.abs(energies - truth[:, None]) / reach[:, None]):
        near.append(np.flatnonzero(distances < 1))
        if 0 < near[k].size < pile:
            chance = near[k].size * max(distances.min(), _CLOSEST)
            scores[k] = max(-np.log(chance) - _CHANCE, _NO_MATCH)
    return scores, near


def _shapes(
    problem: Problem,
    truth: Sequence[TrueState],
    r: Floats,
    given: Floats,
    options: list[dict[str, Any]],
) -> Iterator[_Shapes]:
    """`given` is (components, radii, levels)."""
    squares = given**2
    for unit, group in itertools.groupby(options, key=lambda fields: fields["r_unit"]):
        radii = Conventions(r_unit=unit).radii(r, problem)
        weights = np.gradient(radii)
        true = np.array([state.outline(radii) for state in truth]).swapaxes(0, 1)[: len(given)]
        true_norms = np.maximum(true**2 @ weights, 1e-150)[:, None, :]
        for fields in group:
            order = slice(None, None, -1 if fields["swapped"] else 1)
            factor = radii if fields["divided_by_r"] else 1.0
            products = ((true * (weights * factor)) @ given[order]).swapaxes(1, 2)
            norms = np.maximum((weights * factor**2) @ squares[order], 1e-150)[:, :, None]
            yield _Shapes(fields, products**2 / (norms * true_norms), products / true_norms)


def _energy_readings(
    problem: Problem, output: SolverOutput, truth: Floats, stated: Mapping[str, Any]
) -> Iterator[tuple[Reading, list[Ints]]]:
    if output.values is None:
        assert output.F is not None
        yield (
            Reading(problem.kappa, Conventions(), 0 * truth),
            [np.arange(output.F.shape[1])] * truth.size,
        )
        return
    seen: list[Floats] = []
    for fields in _allowed(_ENERGY_FIELDS, stated):
        energies = Conventions(**fields).energies(output.values, problem).real
        if not any(np.allclose(energies, other, atol=0) for other in seen):  # as where mc² = 1
            seen.append(energies)
            scores, near = _energy_scores(energies, truth)
            # Misread, a continuum fills the gap, and some of it matches by chance.
            is_beneath = (energies < collapse_energy(truth)) & (energies > -problem.rest_energy)
            scores[0] -= np.clip(np.count_nonzero(is_beneath) - 1, 0, _MOST_FOR_COLLAPSE)
            yield Reading(problem.kappa, Conventions(**fields), scores), near


def _prior_penalty(shapes: _Shapes, given: Floats) -> float:
    """What a reading must gain before it is preferred to the plainest one."""
    # A nodeless Coulomb state has F and G of one shape, so only their sizes tell them apart.
    looks_swapped = np.abs(given[-1]).sum() > np.abs(given[0]).sum()
    fields = shapes.fields
    oddities = (
        fields["r_unit"] != "bohr",
        fields["divided_by_r"],
        fields["swapped"] != looks_swapped,
    )
    return _DEPARTURE * sum(map(bool, oddities))


def readings(problem: Problem, output: SolverOutput, stated: Mapping[str, Any]) -> list[Reading]:
    """The best reading for each meaning of the energies that `stated` allows, ours first."""
    truth = lowest_states(problem, PROBED_LEVELS)[:PROBED_LEVELS]
    true_energies = np.array([state.energy for state in truth])
    by_energy = list(_energy_readings(problem, output, true_energies, stated))
    if output.F is None:
        return [reading for reading, _ in by_energy]
    if output.G is None:
        stated = {**stated, "swapped": False, "G_scale": 1.0}
    columns = np.unique(np.concatenate([np.concatenate(near) for _, near in by_energy]))
    given = np.array([part[:, columns] for part in (output.F, output.G) if part is not None])
    all_shapes = list(_shapes(problem, truth, output.r, given, _allowed(_FUNCTION_FIELDS, stated)))
    penalties = [_prior_penalty(shapes, given) for shapes in all_shapes]
    found = []
    for reading, levels in by_energy:
        near = [np.searchsorted(columns, each) for each in levels]
        scores = np.array([shapes.scores(near) for shapes in all_shapes])
        totals = scores.cumsum(axis=1).max(axis=1)
        best = int((totals - penalties).argmax()) if totals.max() > 0 else 0
        shapes = all_shapes[best]
        sign = output.small_sign(swapped=shapes.fields["swapped"])
        scale = stated.get("G_scale") or shapes.G_scale(near, problem, sign)
        conventions = dataclasses.replace(reading.conventions, **shapes.fields, G_scale=scale)
        likeness = float(scores[best].max())
        found.append(Reading(problem.kappa, conventions, reading.scores + scores[best], likeness))
    return found


def choose(found: list[Reading]) -> Reading:
    """The first reading, unless another is clearly better. If two others tie, ask."""
    first, *others = found
    rivals = [each for each in others if each.score >= max(_LEAST_SCORE, first.score + _CLEAR_LEAD)]
    if not rivals:
        return first
    best = max(rivals, key=lambda reading: reading.score)
    tied = [each.conventions for each in rivals if each.score > best.score - _CLEAR_LEAD]
    if len(tied) > 1:
        meanings = "; or ".join(each.describe_energies() for each in tied)
        raise SettingsError(
            f"The energies fit in more than one way. Are they {meanings}? State units, and "
            "rest_energy or binding, or give more levels."
        )
    return best


def other_kappa_that_fits(
    problem: Problem, output: SolverOutput, stated: Mapping[str, Any], own: Reading
) -> Reading | None:
    """A reading under −κ, or under a κ nearby or small, that is far better than `own`."""
    kappa = problem.kappa
    nearby = () if output.F is None else (kappa - 1, kappa + 1, -kappa - 1, 1 - kappa, -1, 1, -2, 2)
    found = []
    for other in dict.fromkeys(each for each in (-kappa, *nearby) if each not in (0, kappa)):
        try:
            found += readings(problem.replace(kappa=other), output, stated)
        except SettingsError:  # it binds no level
            continue
    if output.F is None and kappa > 0:  # the lowest level of −κ may be the coincidence
        found = [dataclasses.replace(each, scores=np.r_[0, each.scores[1:]]) for each in found]
    best = max(found, key=lambda reading: reading.score, default=own)
    return best if best.score > max(_LEAST_SCORE, 1.2 * own.score + _CLEAR_LEAD) else None
