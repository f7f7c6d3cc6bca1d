"""The table of judged levels that a `Result` and an `Audit` have in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any, Generic, Protocol, TypeVar

import numpy as np

from .arrays import Complexes, Floats, ReadOnlyArrays, read_only
from .judging.verdicts import SPURIOUS
from .names import state_name
from .printing import aligned, formatted, html_report, html_table, printable, rounded_up
from .reference.true_states import TrueState
from .settings import Problem
from .units import checked_unit, per_hartree

LEVEL_COLUMNS = (
    *("level", "state", "energy", "imaginary_part", "reference", "relative_error"),
    *("error_estimate", "verdict", "evidence", "misfit"),
)
_PRINTED_COLUMNS = {
    "level": ("level", "d"),
    "state": ("state", ""),
    "energy": ("energy ({units})", "#.12g"),
    "upper_bound": ("upper bound", "#.12g"),
    "reference": ("reference", "#.12g"),
    "relative_error": ("error", ".1e"),
    "error_estimate": ("estimate", ".1e"),
    "misfit": ("misfit", ".2g"),
    "verdict": ("verdict", ""),
}
_NO_LEVEL = "No level is bound."

_Verdict = TypeVar("_Verdict", bound=str, covariant=True)


class _Judged(Protocol[_Verdict]):
    @property
    def verdict(self) -> _Verdict: ...
    @property
    def evidence(self) -> str: ...
    @property
    def true_index(self) -> int | None: ...


class LevelTable(ReadOnlyArrays, ABC, Generic[_Verdict]):
    """Eigenvalues, each with its verdict and the true state that it approximates."""

    problem: Problem
    eigenvalues: Complexes
    judgements: tuple[_Judged[_Verdict], ...]
    truth: tuple[TrueState, ...]

    @property
    def energies(self) -> Floats:
        """The real parts of `eigenvalues`: λ − mc² in hartree."""
        return self.eigenvalues.real

    @property
    def verdicts(self) -> tuple[_Verdict, ...]:
        """For each level: "genuine", "instilled", "coincidence" or "unresolved".

        An audit may also say "mixed".
        """
        return tuple(judgement.verdict for judgement in self.judgements)

    @property
    def evidence(self) -> tuple[str, ...]:
        """Why each level got its verdict, in words."""
        return tuple(judgement.evidence for judgement in self.judgements)

    @property
    def names(self) -> tuple[str | None, ...]:
        """The true state that each level approximates, such as 3d3/2, or None."""
        indices = (judgement.true_index for judgement in self.judgements)
        return tuple(None if k is None else state_name(self.problem.kappa, k) for k in indices)

    @property
    def genuine(self) -> Floats:
        """The energies of the genuine levels, in hartree."""
        return read_only(self.energies[self.positions("genuine")])

    @property
    def spurious(self) -> Floats:
        """The energies of the instilled and the coincidence levels, in hartree."""
        return read_only(self.energies[self.positions(*SPURIOUS)])

    @property
    def relative_errors(self) -> Floats:
        """|E/E_true − 1| for each of `energies`, and NaN where a level matches no true one.

        The levels of `true_levels` are measured against the exact formula. Where there is none,
        they are all NaN, and `error_estimates` tells their accuracy.
        """
        true = np.array(self._true_energies(), dtype=float)  # None becomes NaN
        return read_only(np.abs(self.energies / true - 1))

    @property
    def calls(self) -> tuple[str, ...]:
        """What was solved, as Python."""
        return (self.problem.as_code(),)

    def positions(self, *verdicts: str) -> list[int]:
        """The positions of the levels that have any of these verdicts.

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

    def true_state(self, i: int) -> TrueState | None:
        """The true state that a level approximates.

        Parameters
        ----------
        i : int
            A place in `energies`.

        Returns
        -------
        TrueState or None
            With an `energy` in hartree and a `wavefunction(r)`. None if the level matches none.

        Examples
        --------
        >>> from dirac_core import Problem, true_levels
        >>> result = true_levels(Problem(Z=1, kappa=-1), levels=2)
        >>> round(result.true_state(1).energy, 6)
        -0.125002
        """
        index = self.judgements[i].true_index
        return None if index is None else self.truth[index]

    def rows(self, units: str = "hartree") -> list[dict[str, Any]]:
        """The table of levels, as plain Python.

        Parameters
        ----------
        units : {"hartree", "Ry", "eV", "keV", "MeV", "mc2"}, default "hartree"
            The unit of the energies.

        Returns
        -------
        list of dict
            One for each eigenvalue. What does not apply to a level is None. A result with
            `upper_bounds` has one more key, "upper_bound".

        Examples
        --------
        >>> from dirac_core import Problem, true_levels
        >>> result = true_levels(Problem(Z=1, kappa=-1), levels=2)
        >>> first = result.rows("eV")[0]
        >>> first["state"], round(first["energy"], 4)
        ('1s1/2', -13.6059)
        """
        factor, rows = per_hartree(units, self.problem.rest_energy), []
        names, errors = self.names, self.relative_errors.tolist()
        levels = zip(self._true_energies(), self._estimates_and_misfits(), strict=True)
        for i, (true, (estimate, misfit)) in enumerate(levels):
            value, judgement = complex(self.eigenvalues[i]) * factor, self.judgements[i]
            measured = (None, None) if true is None else (true * factor, errors[i])
            cells = (i + 1, names[i], value.real, value.imag, *measured, estimate)
            judged = (judgement.verdict, judgement.evidence, misfit)
            rows.append(dict(zip(LEVEL_COLUMNS, (*cells, *judged), strict=True)))
        for row, bound in zip(rows, self._bounds(), strict=False):
            row["upper_bound"] = bound * factor
        return rows

    def to_dataframe(self, units: str = "hartree") -> Any:
        """The table of levels, for pandas.

        Parameters
        ----------
        units : {"hartree", "Ry", "eV", "keV", "MeV", "mc2"}, default "hartree"
            The unit of the energies.

        Returns
        -------
        pandas.DataFrame
            The `rows`. Its `attrs` hold the units, with the settings and the warnings of a
            result, or the `summary` of an audit.

        Examples
        --------
        >>> from dirac_core import Problem, true_levels
        >>> result = true_levels(Problem(Z=1, kappa=-1), levels=2)
        >>> result.to_dataframe("eV").energy.round(3).tolist()
        [-13.606, -3.401]
        """
        import pandas as pd  # slow to import

        numbers = dict.fromkeys((*LEVEL_COLUMNS[2:7], "misfit"), float)
        rows = self.rows(units)
        frame = pd.DataFrame(rows, columns=[*rows[0]] if rows else LEVEL_COLUMNS).astype(numbers)
        frame.attrs.update(units=checked_unit(units), **self._attrs())
        return frame

    def to_text(self, units: str = "hartree") -> str:
        """The table of levels, with the evidence for each level that is not plainly genuine.

        Parameters
        ----------
        units : {"hartree", "Ry", "eV", "keV", "MeV", "mc2"}, default "hartree"
            The unit of the energies.

        Returns
        -------
        str
            Aligned columns, under the calls that gave them. An audit lists only its bound levels,
            and ends with its assumptions and its diagnosis.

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
        rows, evidence = self._printed_rows(units), self.evidence
        table = aligned(*formatted(rows, _PRINTED_COLUMNS, units)) if rows else _NO_LEVEL
        lines = [*self.calls, "", *table.splitlines()]
        lines += [
            f"level {i + 1}: {evidence[i]}" for i in self._printed() if self._needs_evidence(i)
        ]
        if conclusion := self._conclusion():
            lines += ["", *conclusion]
        return "\n".join(lines) + "\n"

    def __repr__(self) -> str:
        return printable(self.to_text(), self._warnings())

    def _repr_html_(self) -> str:
        body = f"<p>{_NO_LEVEL}</p>"
        if rows := self._printed_rows("hartree"):
            bold = [row["verdict"] != "genuine" for row in rows]
            evidence = [row["evidence"] for row in rows]
            body = html_table(*formatted(rows, _PRINTED_COLUMNS, "hartree"), bold, evidence)
        body += "".join(f"<p>{escape(line)}</p>" for line in self._conclusion())
        return html_report(self.calls, body, self._warnings())

    def _true_energies(self) -> list[float | None]:
        """For each level, what its error is measured against."""
        indices = (each.true_index if self._has_reference else None for each in self.judgements)
        return [None if k is None else self.truth[k].energy for k in indices]

    def _printed_rows(self, units: str) -> list[dict[str, Any]]:
        rows = self.rows(units)
        for row in rows if self._bounds() else ():
            row["upper_bound"] = rounded_up(row["upper_bound"], 12)
        return [rows[i] for i in self._printed()]

    # What follows is all that a result and an audit do differently.

    @property
    def _has_reference(self) -> bool:
        """Whether `truth` is known independently of the levels."""
        return True

    @abstractmethod
    def _estimates_and_misfits(self) -> Iterable[tuple[float | None, float | None]]: ...

    @abstractmethod
    def _attrs(self) -> dict[str, Any]: ...

    @abstractmethod
    def _needs_evidence(self, i: int) -> bool: ...

    def _printed(self) -> Sequence[int]:
        """The places of the levels that a printed table lists."""
        return range(self.energies.size)

    def _bounds(self) -> list[float]:
        return []

    def _conclusion(self) -> Sequence[str]:
        return ()

    def _warnings(self) -> Sequence[str]:
        return ()
