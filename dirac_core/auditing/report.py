"""What an audit returns."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any, Literal

import numpy as np

from ..arrays import Complexes, Floats, read_only
from ..errors import SettingsError
from ..level_table import LevelTable
from ..names import listed
from ..reference.true_states import TrueState
from ..settings import Problem
from .conventions import Conventions
from .diagnosis import Finding
from .ladder import AuditJudgement, AuditVerdict

Outcome = Literal["clean", "polluted", "incomplete", "inaccurate", "undecided"]
NOT_BOUND = AuditJudgement("unresolved", "It lies outside the bound ladder, so it is not judged.")


@dataclass(frozen=True, eq=False, repr=False)
class Audit(LevelTable[AuditVerdict]):
    """The verdicts on another solver's levels, in the order in which they were given.

    Energies are λ − mc² in hartree, and radii are in bohr, whatever the solver's conventions.

    Attributes
    ----------
    problem : Problem
        What the levels were judged against: with the solver's own c, if it has another.
    eigenvalues : ndarray of complex, shape (levels,)
        The solver's energies, converted.
    judgements : tuple of AuditJudgement
        For each level, its verdict and evidence, with its overlap, misfit and sign changes.
    bound : tuple of int
        The places of the levels that were judged, by ascending energy. The others lie in a
        continuum or belong to another κ, are "unresolved", and count for nothing.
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
    outcome : {"clean", "polluted", "incomplete", "inaccurate", "undecided"}
        Polluted if a level is spurious or surplus; else incomplete if a true one was skipped; else
        inaccurate if an error is above `tol`. Undecided if the verdict would rest on a guess.
    surplus : int
        How many of the levels are too many. A mixed pair counts as one.
    missing : tuple of str
        The names of the true levels that are missing between the levels given.
    squeezed : tuple of str
        The names of the true levels that the wall of the solver's box has shifted.
    findings : tuple of Finding
        The diagnosis in parts, each with a `kind` such as "doubling", a `text` and a `cure`.
    worst_error : float or None
        The largest relative error of a level that surely stands for a true one.
    other_kappas : tuple of int
        The κ of the levels that were set aside.
    account : tuple of str
        For a file: what each column or array was used as, or why it was ignored.

    Examples
    --------
    >>> from dirac_core import Problem, audit
    >>> report = audit(Problem(Z=1, kappa=-1), [-13.606, -1.512])
    >>> report.conventions.units, report.names, report.missing
    ('eV', ('1s1/2', '3s1/2'), ('2s1/2',))
    """

    problem: Problem
    eigenvalues: Complexes
    judgements: tuple[AuditJudgement, ...]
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
    worst_error: float | None = None
    other_kappas: tuple[int, ...] = ()
    account: tuple[str, ...] = ()

    @property
    def is_clean(self) -> bool:
        """Whether the outcome is "clean"."""
        return self.outcome == "clean"

    @property
    def diagnosis(self) -> str:
        """What is wrong and the known cure, with a line for each finding."""
        return "\n".join(map(str, self.findings))

    @property
    def answers(self) -> tuple[str, str, str]:
        """Is any level spurious, is any missing, and are they accurate?"""
        spurious = "Probably." if any(each.kind == "suspects" for each in self.findings) else "No."
        if self.surplus:
            spurious = f"Yes: {self.surplus} of the {len(self.bound)} bound levels."
        missing = f"Yes: {listed(self.missing)}." if self.missing else "No."
        accurate = "Not measured."
        if self.worst_error is not None:
            accurate = f"The worst relative error is {self.worst_error:.1e}."
        if self.outcome == "undecided":
            spurious = missing = "Undecided."
        return (
            f"Is any level spurious? {spurious}",
            f"Is any missing between them? {missing}",
            f"Are they accurate? {accurate}",
        )

    @property
    def summary(self) -> dict[str, Any]:
        """All that is not said level by level: the problem, the counts and the diagnosis."""
        names: tuple[str, ...] = (
            "outcome",
            "surplus",
            "missing",
            "squeezed",
            "assumed",
            "diagnosis",
        )
        names += ("worst_error", "other_kappas", "account")
        return {"problem": self.problem.as_code()} | {name: getattr(self, name) for name in names}

    @property
    def errors(self) -> tuple[float | None, ...]:
        """The `relative_errors` as a tuple, with None for a level that has no name."""
        pairs = zip(self.names, self.relative_errors.tolist(), strict=True)
        return tuple(None if name is None else error for name, error in pairs)

    @property
    def reference(self) -> Floats:
        """The true ladder: the energies of `truth`."""
        return read_only(np.array([state.energy for state in self.truth]))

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
        >>> from dirac_core.auditing import central_differences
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

    def to_text(self, units: str | None = None) -> str:
        """The account of the file, the bound levels, the three answers and the diagnosis.

        Parameters
        ----------
        units : {"hartree", "Ry", "eV", "keV", "MeV", "mc2"}, optional
            The unit of the energies. By default, the solver's own.

        Returns
        -------
        str

        Examples
        --------
        >>> from dirac_core import Problem, audit
        >>> "energy (eV)" in audit(Problem(Z=1, kappa=-1), [-13.606, -3.4015]).to_text()
        True
        """
        account = "".join(f"{line}\n" for line in (*self.account, "")) if self.account else ""
        return account + super().to_text(units or self.conventions.units)

    def _repr_html_(self) -> str:
        return "".join(f"<p>{escape(line)}</p>" for line in self.account) + super()._repr_html_()

    def _estimates_and_misfits(self) -> Iterable[tuple[None, float | None]]:
        return ((None, judgement.misfit) for judgement in self.judgements)

    def _attrs(self) -> dict[str, Any]:
        return self.summary

    def _needs_evidence(self, i: int) -> bool:
        return self.judgements[i].verdict != "genuine" and self.judgements[i].misfit is not None

    def _printed(self) -> Sequence[int]:
        return self.bound

    def _conclusion(self) -> Sequence[str]:
        lines = []
        if outside := self.judgements.count(NOT_BOUND):
            lines.append(f"Not judged: {outside} of the levels lie outside the bound ladder.")
        if self.assumed:
            lines.append(f"Assumed: {' '.join(self.assumed)}")
        return [*lines, *self.answers, *map(str, self.findings)]
