"""What an audit returns."""

from dataclasses import dataclass
from html import escape
from typing import Any, Literal

import numpy as np

from ..arrays import Complexes, Floats, ReadOnlyArrays, read_only
from ..errors import SettingsError
from ..judging.verdicts import SPURIOUS
from ..level_table import LEVEL_COLUMNS, as_dataframe, as_html, as_text, spelled_out
from ..names import state_name
from ..reference.true_states import TrueState
from ..settings import UNITS, Problem
from ..units import ENERGY_UNITS
from .conventions import Conventions
from .diagnosis import Finding
from .ladder import AuditVerdict, Level

Outcome = Literal["clean", "polluted", "undecided"]


@dataclass(frozen=True, eq=False, repr=False)
class Audit(ReadOnlyArrays):
    """The verdicts on another solver's levels, in the order in which they were given.

    Energies are λ − mc² in hartree, and radii are in bohr, whatever the solver's conventions.

    Attributes
    ----------
    problem : Problem
        What the levels were judged against.
    eigenvalues : ndarray of complex, shape (levels,)
        The solver's energies, converted.
    judgements : tuple of Level
        For each level, its verdict and evidence, with its overlap, misfit and sign changes.
    bound : tuple of int
        The places of the levels that were judged, by ascending energy. The others lie in a
        continuum, are "unresolved", and count for nothing.
    truth : tuple
        The true states, up to the highest that the levels reach.
    r : ndarray, shape (radii,)
        The solver's radii, ascending and without 0. Empty if none were given.
    functions : ndarray, shape (2, radii, len(bound)), or None
        F and G of the bound levels; see `wavefunction`.
    conventions : Conventions
        How the output was read, under the names of the keywords of `audit`.
    assumed : tuple of str
        What was not stated but detected, in words.
    outcome : {"clean", "polluted", "undecided"}
        Polluted if a level is surplus, skipped or probably spurious. Undecided if the levels fit
        another κ, or nothing.
    surplus : int
        How many of the levels are too many. A mixed pair counts as one.
    missing, squeezed : tuple of str
        The names of the true levels that were skipped, and of those that the box has moved.
    findings : tuple of Finding
        The diagnosis in parts, each with a `kind` such as "doubling", a `text` and a `cure`.

    Examples
    --------
    >>> from dirac_core import Problem, audit
    >>> report = audit(Problem(Z=1, kappa=-1), [-13.606, -1.512])
    >>> report.conventions.units, report.names, report.missing
    ('eV', ('1s1/2', '3s1/2'), ('2s1/2',))
    """

    problem: Problem
    eigenvalues: Complexes
    judgements: tuple[Level, ...]
    bound: tuple[int, ...]
    truth: tuple[TrueState, ...]
    r: Floats
    functions: Floats | None
    conventions: Conventions
    assumed: tuple[str, ...]
    outcome: Outcome
    findings: tuple[Finding, ...]
    surplus: int = 0
    missing: tuple[str, ...] = ()
    squeezed: tuple[str, ...] = ()

    @property
    def is_clean(self) -> bool:
        """Whether the outcome is "clean"."""
        return self.outcome == "clean"

    @property
    def diagnosis(self) -> str:
        """What is wrong and the known cure, with a line for each finding."""
        return "\n".join(map(str, self.findings))

    @property
    def summary(self) -> dict[str, Any]:
        """All that is not said level by level: the problem, the counts and the diagnosis."""
        names = ("outcome", "surplus", "missing", "squeezed", "assumed", "diagnosis")
        return {"problem": self.problem.as_code()} | {name: getattr(self, name) for name in names}

    @property
    def energies(self) -> Floats:
        """The real parts of `eigenvalues`."""
        return self.eigenvalues.real

    @property
    def verdicts(self) -> tuple[AuditVerdict, ...]:
        """For each level: "genuine", "instilled", "coincidence", "mixed" or "unresolved"."""
        return tuple(level.verdict for level in self.judgements)

    @property
    def evidence(self) -> tuple[str, ...]:
        """Why each level got its verdict, in words."""
        return tuple(level.evidence for level in self.judgements)

    @property
    def names(self) -> tuple[str | None, ...]:
        """The true state that each level stands for, such as 3d3/2, or None."""
        indices = (level.true_index for level in self.judgements)
        return tuple(None if k is None else state_name(self.problem.kappa, k) for k in indices)

    @property
    def errors(self) -> tuple[float | None, ...]:
        """The relative error of each level that has a name; else None."""
        states = map(self.true_state, range(self.energies.size))
        return tuple(
            None if state is None else float(abs(energy / state.energy - 1))
            for energy, state in zip(self.energies, states, strict=True)
        )

    @property
    def genuine(self) -> Floats:
        """The energies of the genuine levels."""
        return read_only(self.energies[self.positions("genuine")])

    @property
    def spurious(self) -> Floats:
        """The energies of the instilled levels and the coincidence."""
        return read_only(self.energies[self.positions(*SPURIOUS)])

    @property
    def reference(self) -> Floats:
        """The true ladder: the energies of `truth`."""
        return read_only(np.array([state.energy for state in self.truth]))

    def positions(self, *verdicts: AuditVerdict) -> list[int]:
        """Find the levels that have any of some verdicts.

        Parameters
        ----------
        *verdicts : str
            Such as "mixed".

        Returns
        -------
        list of int
            Their places in `energies`.

        Examples
        --------
        >>> from dirac_core import Problem, audit
        >>> audit(Problem(Z=1, kappa=-1), [-0.5, -0.125]).positions("unresolved")
        [0, 1]
        """
        return [i for i, verdict in enumerate(self.verdicts) if verdict in verdicts]

    def true_state(self, i: int) -> TrueState | None:
        """The true state that a level stands for.

        Parameters
        ----------
        i : int
            The level's place in `energies`.

        Returns
        -------
        TrueState or None
            With its `energy`, and `wavefunction(r)` for F and G at an array of radii in bohr.

        Examples
        --------
        >>> from dirac_core import Problem, audit
        >>> round(audit(Problem(Z=1, kappa=-1), [-0.5, -0.125]).true_state(1).energy, 6)
        -0.125002
        """
        index = self.judgements[i].true_index
        return None if index is None else self.truth[index]

    def wavefunction(self, i: int) -> tuple[Floats, Floats]:
        """The solver's own functions of a level, in our conventions.

        Parameters
        ----------
        i : int
            The level's place in `energies`.

        Returns
        -------
        F, G : ndarray, shape (radii,)
            At `r`: real, normalised, and with the sign of the true state.

        Raises
        ------
        SettingsError
            If the level is not bound, or came without functions.

        Examples
        --------
        >>> from dirac_core import Problem, audit
        >>> from dirac_core.auditing.finite_differences import central_differences
        >>> problem = Problem(Z=1, kappa=-1)
        >>> report = audit(problem, *central_differences(problem))
        >>> F, G = report.wavefunction(0)
        >>> true_F, true_G = report.true_state(0).wavefunction(report.r)
        >>> bool(abs(F - true_F).max() < 0.01)
        True
        """
        place = range(self.energies.size)[i]
        if self.functions is None or place not in self.bound:
            raise SettingsError(
                f"level {place + 1} has no functions here: only bound levels that came with F do."
            )
        F, G = self.functions[:, :, self.bound.index(place)]
        return F, G

    def rows(self, units: str = "hartree") -> list[dict[str, Any]]:
        """The table, with the columns of `Result.rows`.

        Parameters
        ----------
        units : str
            Of the energies: "hartree", "eV" or "MeV".

        Returns
        -------
        list of dict
            One for each level given. What does not apply to a level is None.

        Examples
        --------
        >>> from dirac_core import Problem, audit
        >>> audit(Problem(Z=1, kappa=-1), [-0.5, -0.125]).rows()[1]["state"]
        '2s1/2'
        """
        factor, rows = ENERGY_UNITS[UNITS.check(units)], []
        entries = zip(self.judgements, self.names, self.errors, strict=True)
        for i, (level, name, error) in enumerate(entries):
            value, state = complex(self.eigenvalues[i]) * factor, self.true_state(i)
            true = None if state is None else state.energy * factor
            cells = (i + 1, name, value.real, value.imag, true, error, None)
            judged = (level.verdict, level.evidence, level.misfit)
            rows.append(dict(zip(LEVEL_COLUMNS, (*cells, *judged), strict=True)))
        return rows

    def to_dataframe(self, units: str = "hartree") -> Any:
        """The table for pandas.

        Parameters
        ----------
        units : str
            Of the energies: "hartree", "eV" or "MeV".

        Returns
        -------
        pandas.DataFrame
            The `rows`. Its `attrs` hold the units and the `summary`.

        Examples
        --------
        >>> from dirac_core import Problem, audit
        >>> audit(Problem(Z=1, kappa=-1), [-0.5, -0.125]).to_dataframe().attrs["outcome"]
        'clean'
        """
        return as_dataframe(self.rows(units), units=units, **self.summary)

    def _bound_rows(self, units: str) -> list[dict[str, Any]]:
        rows = self.rows(units)
        return [rows[i] for i in self.bound]

    @property
    def _closing(self) -> list[str]:
        others = self.energies.size - len(self.bound)
        left_out = [f"Not judged: {others} of the levels lie outside the bound ladder."]
        assumed = [f"Assumed: {' '.join(self.assumed)}"]
        return [
            *(left_out if others else ()),
            *(assumed if self.assumed else ()),
            *map(str, self.findings),
        ]

    def to_text(self, units: str = "hartree") -> str:
        """The report as plain text.

        Parameters
        ----------
        units : str
            Of the energies: "hartree", "eV" or "MeV".

        Returns
        -------
        str
            The bound levels, the evidence of those in doubt, the assumptions and the diagnosis.

        Examples
        --------
        >>> from dirac_core import Problem, audit
        >>> "Skipped" in audit(Problem(Z=1, kappa=-1), [-0.5, -0.055556]).to_text()
        True
        """
        notes = [
            f"level {i + 1}: {level.evidence}"
            for i in self.bound
            if (level := self.judgements[i]).verdict != "genuine" and level.misfit is not None
        ]
        table = as_text([self.problem.as_code()], self._bound_rows(units), units, notes)
        return table + "\n" + "".join(f"{line}\n" for line in self._closing)

    def __repr__(self) -> str:
        return spelled_out(self.to_text()).rstrip()

    def _repr_html_(self) -> str:
        table = as_html([self.problem.as_code()], self._bound_rows("hartree"), "hartree", ())
        return table + "".join(f"<p>{escape(line)}</p>" for line in self._closing)
