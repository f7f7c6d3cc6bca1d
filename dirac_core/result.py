"""What a solve returns."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Complexes, Floats, ReadOnlyArrays, read_only
from .errors import SettingsError
from .forms.discretisation import Expansion
from .judging.verdicts import SPURIOUS, Judgement, Verdict
from .physics.names import state_name
from .settings import Method, Problem
from .truth.reference import TrueState


def _radii(r: ArrayLike) -> Floats:
    radii = np.asarray(r, dtype=float)
    if not np.all(np.isfinite(radii) & (radii >= 0)):
        raise SettingsError("r must hold finite radii of 0 or more, in bohr.")
    return radii


@dataclass(frozen=True, eq=False)
class Result(ReadOnlyArrays):
    """Every eigenvalue from the bottom of the gap up to the `levels`-th that is not spurious.

    Energies are λ − mc² in hartree. Results are shared through a cache, so they are read-only.
    """

    problem: Problem
    method: Method  # as used, with every None filled in
    levels: int
    eigenvalues: Complexes
    judgements: tuple[Judgement, ...] = field(repr=False)
    truth: tuple[TrueState, ...] = field(repr=False)
    expansion: Expansion = field(repr=False)
    coefficients: Floats = field(repr=False)  # (unknowns, eigenvalues)
    warnings: tuple[str, ...] = ()
    # Relative, from refinement; only when the solver picked the method.
    error_estimates: Floats | None = field(default=None, repr=False)

    @property
    def is_true(self) -> bool:
        """Whether it comes from `true_levels`."""
        return False

    @property
    def energies(self) -> Floats:
        return self.eigenvalues.real

    @property
    def verdicts(self) -> tuple[Verdict, ...]:
        return tuple(judgement.verdict for judgement in self.judgements)

    @property
    def evidence(self) -> tuple[str, ...]:
        """Why each level got its verdict, in words."""
        return tuple(judgement.evidence for judgement in self.judgements)

    @property
    def genuine(self) -> Floats:
        return read_only(self.energies[self.positions("genuine")])

    @property
    def spurious(self) -> Floats:
        return read_only(self.energies[self.positions(*SPURIOUS)])

    @property
    def reference(self) -> Floats:
        """The lowest `levels` true energies."""
        return read_only(np.array([state.energy for state in self.truth[: self.levels]]))

    @property
    def names(self) -> tuple[str | None, ...]:
        """The true state that each level stands for, such as 3d3/2, or None."""
        indices = (judgement.true_index for judgement in self.judgements)
        return tuple(None if i is None else state_name(self.problem.kappa, i) for i in indices)

    @property
    def errors(self) -> dict[int, float]:
        """Relative error against the reference, by the index of each true level that was found."""
        return {
            judgement.true_index: float(abs(energy / self.truth[judgement.true_index].energy - 1))
            for energy, judgement in zip(self.energies, self.judgements, strict=True)
            if judgement.true_index is not None
        }

    @property
    def unknowns(self) -> int:
        return len(self.coefficients)

    @property
    def nodes(self) -> Floats:
        return self.expansion.basis.nodes

    def positions(self, *verdicts: Verdict) -> list[int]:
        """The places in `energies` of the levels with any of these verdicts."""
        return [i for i, verdict in enumerate(self.verdicts) if verdict in verdicts]

    def index(self, name: str) -> int:
        """The place in `energies` of the state with this name, such as "2p3/2"."""
        if name not in self.names:
            held = ", ".join(filter(None, self.names))
            raise SettingsError(f"state {name!r} is not in this result, which holds {held}.")
        return self.names.index(name)

    def wavefunction(self, i: int, r: ArrayLike) -> tuple[Floats, Floats]:
        """F and G of `energies[i]` at the radii r: normalised, and zero outside the box."""
        radii = _radii(r)
        F, G = self._components(i, radii.ravel())
        return F.reshape(radii.shape), G.reshape(radii.shape)

    def _components(self, i: int, r: Floats) -> tuple[Floats, Floats]:
        inside = (r > self.nodes[0]) & (r < self.nodes[-1])
        F, G = np.zeros((2, r.size))
        large, small = self.expansion.components(self.coefficients[:, [i]], r[inside])
        F[inside], G[inside] = large[:, 0], small[:, 0]
        return F, G

    def true_state(self, i: int) -> TrueState | None:
        """The true state that `energies[i]` stands for, if any."""
        index = self.judgements[i].true_index
        return None if index is None else self.truth[index]

    def reference_wavefunction(self, index: int, r: ArrayLike) -> tuple[Floats, Floats]:
        """F and G of the true level `reference[index]`."""
        radii = _radii(r)
        F, G = self.truth[index].wavefunction(radii.ravel())
        return F.reshape(radii.shape), G.reshape(radii.shape)
