"""What a solve returns."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Complexes, Floats, ReadOnlyArrays, read_only
from .errors import SettingsError
from .forms.discretisation import Expansion
from .judging.verdicts import SPURIOUS, Judgement, Verdict
from .level_table import LEVEL_COLUMNS as LEVEL_COLUMNS
from .level_table import as_dataframe, as_html, as_text, spelled_out
from .names import state_name
from .reference.true_states import TrueState
from .settings import UNITS, Method, Problem
from .units import ENERGY_UNITS


def _radii(r: ArrayLike) -> Floats:
    radii = np.asarray(r, dtype=float)
    if not np.all(np.isfinite(radii) & (radii >= 0)):
        raise SettingsError("r must hold finite radii of 0 or more, in bohr.")
    return radii


@dataclass(frozen=True, eq=False, repr=False)
class Result(ReadOnlyArrays):
    """Every eigenvalue from the bottom of the gap up to the `levels`-th that is not spurious.

    `solve` and `true_levels` return it. Energies are λ − mc² in hartree. Results are shared through
    a cache, so they are read-only. Print one to see its table.

    Attributes
    ----------
    problem : Problem
        As solved. `solve` without a method adds the breakpoints that it found.
    method : Method
        As used, with every None filled in. That of `true_levels` only stands for that solver.
    levels : int
        How many levels that are not spurious were asked for.
    eigenvalues : ndarray of complex, shape (k,)
        In hartree, ascending. Spurious ones make k exceed `levels`.
    warnings : tuple of str
        Whatever puts the numbers in doubt, each with its cure.
    error_estimates : ndarray of shape (k,), or None
        Relative; None if a method was given. They include what a table leaves open.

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

    @property
    def is_true(self) -> bool:
        """Whether it comes from `true_levels`."""
        return False

    @property
    def energies(self) -> Floats:
        """The real parts of `eigenvalues`, in hartree."""
        return self.eigenvalues.real

    @property
    def verdicts(self) -> tuple[Verdict, ...]:
        """For each level: "genuine", "instilled", "coincidence" or "unresolved"."""
        return tuple(judgement.verdict for judgement in self.judgements)

    @property
    def evidence(self) -> tuple[str, ...]:
        """Why each level got its verdict, in words."""
        return tuple(judgement.evidence for judgement in self.judgements)

    @property
    def misfits(self) -> Floats:
        """From 0 to 1: how badly each level's own F and G fail the equation."""
        return read_only(np.array([judgement.misfit for judgement in self.judgements]))

    @property
    def genuine(self) -> Floats:
        """The energies of the genuine levels, in hartree."""
        return read_only(self.energies[self.positions("genuine")])

    @property
    def spurious(self) -> Floats:
        """The energies of the instilled and the coincidence levels, in hartree."""
        return read_only(self.energies[self.positions(*SPURIOUS)])

    @property
    def reference(self) -> Floats:
        """The lowest `levels` true energies, in hartree."""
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
        """The size of the matrices."""
        return len(self.coefficients)

    @property
    def nodes(self) -> Floats:
        """In bohr. For `true_levels`, radii at which to draw or export the functions."""
        return self.expansion.basis.nodes

    def positions(self, *verdicts: Verdict) -> list[int]:
        """Where the levels with any of these verdicts stand.

        Parameters
        ----------
        *verdicts : str
            Such as "genuine" or "instilled".

        Returns
        -------
        list of int
            Places in `energies`.

        Examples
        --------
        >>> from dirac_core import Problem, true_levels
        >>> result = true_levels(Problem(Z=1, kappa=-1), levels=2)
        >>> result.positions("genuine"), result.positions("instilled", "coincidence")
        ([0, 1], [])
        """
        return [i for i, verdict in enumerate(self.verdicts) if verdict in verdicts]

    def index(self, name: str) -> int:
        """Where the state with this name stands.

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

    def true_state(self, i: int) -> TrueState | None:
        """The true state that a level stands for.

        Parameters
        ----------
        i : int
            A place in `energies`.

        Returns
        -------
        TrueState or None
            With an `energy` in hartree and a `wavefunction(r)`. None if the level stands for none.

        Examples
        --------
        >>> from dirac_core import Problem, true_levels
        >>> result = true_levels(Problem(Z=1, kappa=-1), levels=2)
        >>> round(result.true_state(1).energy, 6)
        -0.125002
        """
        index = self.judgements[i].true_index
        return None if index is None else self.truth[index]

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

    def rows(self, units: str = "hartree") -> list[dict[str, Any]]:
        """The table of levels, as plain Python.

        Parameters
        ----------
        units : str, default "hartree"
            The unit of the energies, such as "eV".

        Returns
        -------
        list of dict
            One for each eigenvalue. What does not apply to a level is None.

        Examples
        --------
        >>> from dirac_core import Problem, true_levels
        >>> result = true_levels(Problem(Z=1, kappa=-1), levels=2)
        >>> first = result.rows("eV")[0]
        >>> first["state"], round(first["energy"], 4)
        ('1s1/2', -13.6059)
        """
        factor, errors, misfits = ENERGY_UNITS[UNITS.check(units)], self.errors, self.misfits
        rows = []
        for i, (judgement, name) in enumerate(zip(self.judgements, self.names, strict=True)):
            value, true = complex(self.eigenvalues[i]) * factor, judgement.true_index
            measured = (
                (self.truth[true].energy * factor, errors[true]) if true in errors else (None, None)
            )
            estimate = None if self.error_estimates is None else float(self.error_estimates[i])
            cells = (i + 1, name, value.real, value.imag, *measured, estimate)
            judged = (judgement.verdict, judgement.evidence, float(misfits[i]))
            rows.append(dict(zip(LEVEL_COLUMNS, (*cells, *judged), strict=True)))
        return rows

    @property
    def calls(self) -> tuple[str, str]:
        """What was solved and how, as Python."""
        return self.problem.as_code(), "true_levels" if self.is_true else self.method.as_code()

    def to_dataframe(self, units: str = "hartree") -> Any:
        """The table of levels, for pandas.

        Parameters
        ----------
        units : str, default "hartree"
            The unit of the energies, such as "eV".

        Returns
        -------
        pandas.DataFrame
            The `rows`. Its `attrs` hold the units, the settings and the warnings.

        Examples
        --------
        >>> from dirac_core import Problem, true_levels
        >>> result = true_levels(Problem(Z=1, kappa=-1), levels=2)
        >>> result.to_dataframe("eV").energy.round(3).tolist()
        [-13.606, -3.401]
        """
        problem, method = self.calls
        return as_dataframe(
            self.rows(units), units=units, problem=problem, method=method, warnings=self.warnings
        )

    def to_text(self, units: str = "hartree") -> str:
        """The table of levels, and the evidence of each level that is in any doubt.

        Parameters
        ----------
        units : str, default "hartree"
            The unit of the energies, such as "eV".

        Returns
        -------
        str
            Aligned columns, under the calls that gave them.

        Examples
        --------
        >>> from dirac_core import Problem, true_levels
        >>> result = true_levels(Problem(Z=1, kappa=-1), levels=2)
        >>> print(result.to_text("eV"))
        Problem(Z=1, kappa=-1)
        true_levels
        <BLANKLINE>
        level  state  energy (eV) ...
            1  1s1/2  -13.60587... genuine
            2  2s1/2  -3.401479... genuine
        """
        notes = [f"level {i + 1}: {j.evidence}" for i, j in enumerate(self.judgements) if j.is_odd]
        return as_text(self.calls, self.rows(units), units, notes)

    def __repr__(self) -> str:
        warnings = "".join(f"warning: {text}\n" for text in self.warnings)
        return spelled_out(self.to_text() + warnings).rstrip()

    def _repr_html_(self) -> str:
        return as_html(self.calls, self.rows(), "hartree", self.warnings)
