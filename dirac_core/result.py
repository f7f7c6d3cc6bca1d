"""What a solve returns."""

from __future__ import annotations  # so that help() shows short type names

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Complexes, Floats, read_only
from .errors import SettingsError
from .forms.discretisation import Expansion
from .judging.verdicts import Judgement, Verdict
from .level_table import LevelTable
from .reference.true_states import TrueState
from .settings import Method, Problem


def _radii(r: ArrayLike) -> Floats:
    radii = np.asarray(r, dtype=float)
    if not np.all(np.isfinite(radii) & (radii >= 0)):
        raise SettingsError("r must hold finite radii of 0 or more, in bohr.")
    return radii


@dataclass(frozen=True, eq=False, repr=False)
class Result(LevelTable[Verdict]):
    """Every eigenvalue from the bottom of the gap up to the `levels`-th that is not spurious.

    `solve` and `true_levels` return it. Energies are λ − mc² in hartree. Results are shared through
    a cache, so they are read-only. Print one to see its table.

    Attributes
    ----------
    problem : Problem
        As solved. `solve` without a method adds the breakpoints that it found.
    method : Method
        As used, with every None filled in. In a result of `true_levels` it is only a label for the
        min-max solver, which has no settings.
    levels : int
        How many levels that are not spurious were asked for.
    eigenvalues : ndarray of complex, shape (k,)
        In hartree, ascending. Spurious ones make k exceed `levels`.
    warnings : tuple of str
        Each reason why the numbers may be inaccurate, with its cure.
    error_estimates : ndarray of shape (k,), or None
        The estimated relative error of each energy, or None if a method was given. They include
        the error that comes from a tabulated potential's spacing, rounding and range.
    upper_bounds : ndarray of shape (k,), or None
        In hartree: the k-th is proved to lie at or above the k-th true level. Only
        `stabilization="full"` gives them, and it warns where it cannot. The energies themselves
        are much closer, but may lie on either side.

    Examples
    --------
    >>> from dirac_core import Problem, solve
    >>> result = solve(Problem(Z=1, kappa=-1), levels=2)
    >>> result.names, result.verdicts
    (('1s1/2', '2s1/2'), ('genuine', 'genuine'))
    >>> result.energies.round(6)
    array([-0.500007, -0.125002])
    """

    problem: Problem
    method: Method
    levels: int
    eigenvalues: Complexes
    judgements: tuple[Judgement, ...]
    truth: tuple[TrueState, ...]
    expansion: Expansion
    coefficients: Floats  # (unknowns, eigenvalues)
    warnings: tuple[str, ...] = ()
    error_estimates: Floats | None = None
    tail_ends: Floats | None = None  # where each state sinks into noise, and is cut off
    upper_bounds: Floats | None = None

    @property
    def is_true(self) -> bool:
        """Whether it comes from `true_levels`."""
        return False

    @property
    def misfits(self) -> Floats:
        """The relative residual of each level's F and G in the Dirac equation, from 0 to 1."""
        return read_only(np.array([judgement.misfit for judgement in self.judgements]))

    @property
    def reference(self) -> Floats:
        """The lowest `levels` true energies, in hartree."""
        return read_only(np.array([state.energy for state in self.truth[: self.levels]]))

    @property
    def errors(self) -> dict[int, float]:
        """The `relative_errors` that are known, by the index of the true level in `reference`."""
        pairs = zip(self.judgements, self.relative_errors.tolist(), strict=True)
        return {
            judgement.true_index: error
            for judgement, error in pairs
            if judgement.true_index is not None and self._has_reference
        }

    @property
    def unknowns(self) -> int:
        """The size of the matrices."""
        return len(self.coefficients)

    @property
    def nodes(self) -> Floats:
        """In bohr. For `true_levels`, radii at which to draw or export the functions."""
        return self.expansion.basis.nodes

    def index(self, name: str) -> int:
        """The position of the state with this name.

        Parameters
        ----------
        name : str
            One of `names`, such as "2p3/2".

        Returns
        -------
        int
            Its place in `energies`.

        Raises
        ------
        SettingsError
            If the result does not hold that state.

        Examples
        --------
        >>> from dirac_core import Problem, true_levels
        >>> result = true_levels(Problem(Z=1, kappa=-1), levels=2)
        >>> result.index("2s1/2")
        1
        """
        if name not in self.names:
            held = ", ".join(filter(None, self.names))
            raise SettingsError(f"state {name!r} is not in this result, which holds {held}.")
        return self.names.index(name)

    def wavefunction(self, i: int, r: ArrayLike) -> tuple[Floats, Floats]:
        """The large and the small radial function of a level. Outside its box they are 0.

        Parameters
        ----------
        i : int
            A place in `energies`.
        r : array_like
            Radii of 0 or more, in bohr.

        Returns
        -------
        F, G : ndarray
            In bohr^−½, each of the shape of `r`, with ∫(F² + G²)dr = 1.

        Raises
        ------
        SettingsError
            If a radius is negative or not finite.

        Examples
        --------
        >>> from dirac_core import Problem, true_levels
        >>> result = true_levels(Problem(Z=1, kappa=-1), levels=2)
        >>> F, G = result.wavefunction(0, [0.5, 1.0])
        >>> F.round(4), G.round(4)
        (array([0.6065, 0.7358]), array([-0.0022, -0.0027]))
        """
        radii = _radii(r)
        F, G = self._components(i, radii.ravel())
        return F.reshape(radii.shape), G.reshape(radii.shape)

    def _components(self, i: int, r: Floats) -> tuple[Floats, Floats]:
        end = self.nodes[-1] if self.tail_ends is None else self.tail_ends[i]
        inside = (r > self.nodes[0]) & (r < end)
        F, G = np.zeros((2, r.size))
        large, small = self.expansion.components(self.coefficients[:, [i]], r[inside])
        F[inside], G[inside] = large[:, 0], small[:, 0]
        return F, G

    def reference_wavefunction(self, index: int, r: ArrayLike) -> tuple[Floats, Floats]:
        """The large and the small radial function of a true level.

        Parameters
        ----------
        index : int
            A place in `reference`.
        r : array_like
            Radii of 0 or more, in bohr.

        Returns
        -------
        F, G : ndarray
            In bohr^−½, each of the shape of `r`, with ∫(F² + G²)dr = 1.

        Raises
        ------
        SettingsError
            If a radius is negative or not finite.

        Examples
        --------
        >>> from dirac_core import Problem, true_levels
        >>> result = true_levels(Problem(Z=1, kappa=-1), levels=2)
        >>> result.reference_wavefunction(0, [1.0])[0].round(4)
        array([0.7358])
        """
        radii = _radii(r)
        F, G = self.truth[index].wavefunction(radii.ravel())
        return F.reshape(radii.shape), G.reshape(radii.shape)

    @property
    def calls(self) -> tuple[str, str]:
        """What was solved and how, as Python."""
        return self.problem.as_code(), "true_levels" if self.is_true else self.method.as_code()

    @property
    def _has_reference(self) -> bool:
        return not self.is_true or self.problem.has_exact_levels

    def _estimates_and_misfits(self) -> Iterable[tuple[float | None, float | None]]:
        estimates = repeat(None) if self.error_estimates is None else self.error_estimates.tolist()
        return zip(estimates, self.misfits.tolist(), strict=False)

    def _bounds(self) -> list[float]:
        return [] if self.upper_bounds is None else self.upper_bounds.tolist()

    def _attrs(self) -> dict[str, Any]:
        problem, method = self.calls
        return {"problem": problem, "method": method, "warnings": self.warnings}

    def _needs_evidence(self, i: int) -> bool:
        return self.judgements[i].is_odd

    def _warnings(self) -> Sequence[str]:
        return self.warnings
