"""What a sum over the spectrum returns."""

from dataclasses import dataclass
from html import escape
from typing import Any

from ..judging.verdicts import SPURIOUS, Verdict
from ..printing import aligned, formatted, html_report, html_table, printable
from ..settings import Method, Problem
from ..units import checked_unit, per_hartree

_COLUMNS = {  # each with its heading and its format
    "kappa": ("kappa", "+d"),
    "state": ("state", ""),
    "energy": ("energy ({units})", "#.12g"),
    "verdict": ("verdict", ""),
    "term": ("term", ".9e"),
    "share": ("share", ".6f"),
}
_HARMFUL_SHARE = 1e-6  # from which a spurious level is said to carry part of a sum


@dataclass(frozen=True)
class Term:
    """One level's part of a sum or, with no energy, the part of all other levels of its κ′.

    Attributes
    ----------
    kappa : int
        The symmetry κ′ of the intermediate level.
    state : str or None
        The true state that the level approximates, such as "2p3/2".
    energy : float or None
        λ − mc² in hartree.
    verdict : str or None
        As in `Result.verdicts`.
    value : float
        The term, with its angular weight, in the units of the sum.
    """

    kappa: int
    state: str | None
    energy: float | None
    verdict: Verdict | None
    value: float

    @property
    def is_spurious(self) -> bool:
        """Whether it is the term of an instilled level or of the coincidence."""
        return self.verdict in SPURIOUS


@dataclass(frozen=True, repr=False)
class SpectralSum:
    """A second-order sum, in atomic units, and the terms that make it up.

    Attributes
    ----------
    quantity : str
        What was summed, in words.
    problem : Problem
    method : Method or None
        As used, with every None filled in. None for the true sum.
    energy : float
        E₀ of the perturbed state, in hartree: the true one, unless `own_state` was asked for.
    value : float
        The sum.
    reference : float
        The true sum. With no method it is `value`.
    error_estimate : float
        The estimated relative error of `reference`. For a sum that cancels to 0, it is relative to
        the size of its parts.
    terms : tuple of Term
        They add up to `value`. With a method, each κ′ has its lowest levels and then the rest.
    left_out : tuple of str
        The levels, other than the perturbed state, that have its energy and so have no term.
    warnings : tuple of str

    Examples
    --------
    >>> from dirac_core import Method, Problem, polarizability
    >>> tin = polarizability(Problem(Z=50, kappa=-1), Method(n=150, stabilization="none"))
    >>> worst = max(tin.terms, key=lambda term: term.value * term.is_spurious)
    >>> worst.kappa, worst.verdict, round(worst.value / tin.value, 2)
    (1, 'coincidence', 0.17)
    """

    quantity: str
    problem: Problem
    method: Method | None
    energy: float
    value: float
    reference: float
    error_estimate: float
    terms: tuple[Term, ...]
    left_out: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def relative_error(self) -> float:
        """`value` divided by `reference`, minus 1: positive when the method's sum is too large."""
        return self.value / self.reference - 1 if self.reference else self.value

    @property
    def shares(self) -> tuple[float, ...]:
        """Each term divided by the sum."""
        return tuple(term.value / (self.value or 1.0) for term in self.terms)

    @property
    def spurious_part(self) -> float:
        """The terms of spurious levels added up, in the units of the sum."""
        return float(sum(term.value for term in self.terms if term.is_spurious))

    @property
    def is_polluted(self) -> bool:
        """Whether a spurious level carries more than a millionth of the sum."""
        pairs = zip(self.terms, self.shares, strict=True)
        return any(term.is_spurious and abs(share) > _HARMFUL_SHARE for term, share in pairs)

    @property
    def calls(self) -> tuple[str, ...]:
        """What was solved and how, as Python."""
        return tuple(part.as_code() for part in (self.problem, self.method) if part)

    def rows(self, units: str = "hartree") -> list[dict[str, Any]]:
        """List the terms.

        Parameters
        ----------
        units : {"hartree", "Ry", "eV", "keV", "MeV", "mc2"}, optional
            Of the levels' energies. The terms stay in atomic units.

        Returns
        -------
        list of dict
            One for each term, with the keys kappa, state, energy, verdict, term and share.

        Examples
        --------
        >>> from dirac_core import Problem, polarizability
        >>> hydrogen = polarizability(Problem(Z=1, kappa=-1))
        >>> [(row["kappa"], round(row["share"], 3)) for row in hydrogen.rows()]
        [(1, 0.333), (-2, 0.667)]
        """
        factor, rows = per_hartree(units, self.problem.rest_energy), []
        for term, share in zip(self.terms, self.shares, strict=True):
            state, energy = term.state, None if term.energy is None else term.energy * factor
            if term.energy is None:
                is_alone = sum(other.kappa == term.kappa for other in self.terms) == 1
                state = "all levels" if is_alone else "all others"
            cells = (term.kappa, state, energy, term.verdict, term.value, share)
            rows.append(dict(zip(_COLUMNS, cells, strict=True)))
        return rows

    def to_dataframe(self, units: str = "hartree") -> Any:
        """Give the `rows` as a table for pandas.

        Parameters
        ----------
        units : {"hartree", "Ry", "eV", "keV", "MeV", "mc2"}, optional
            Of the levels' energies. The terms stay in atomic units.

        Returns
        -------
        pandas.DataFrame
            Its `attrs` hold the value, the reference, the units, the settings and the warnings.

        Examples
        --------
        >>> from dirac_core import Problem, polarizability
        >>> hydrogen = polarizability(Problem(Z=1, kappa=-1))
        >>> print(f"{hydrogen.to_dataframe()['term'].sum():.5f}")
        4.49975
        """
        import pandas as pd  # slow to import

        frame = pd.DataFrame(self.rows(units), columns=[*_COLUMNS]).astype({"energy": float})
        frame.attrs.update(zip(("problem", "method"), self.calls, strict=False))
        frame.attrs.update(
            units=checked_unit(units),
            value=self.value,
            reference=self.reference,
            warnings=self.warnings,
        )
        return frame

    def _headline(self) -> str:
        said = f"{self.quantity} = {self.value:.11g} atomic units"
        if self.method is None:
            return f"{said} (estimated relative error {self.error_estimate:.0e})"
        return f"{said} (true: {self.reference:.11g}; relative error {self.relative_error:+.1e})"

    def to_text(self, units: str = "hartree") -> str:
        """Write out the settings, the sum and the table of its terms.

        Parameters
        ----------
        units : {"hartree", "Ry", "eV", "keV", "MeV", "mc2"}, optional
            Of the levels' energies. The terms stay in atomic units.

        Returns
        -------
        str

        Examples
        --------
        >>> from dirac_core import Problem, polarizability
        >>> hydrogen = polarizability(Problem(Z=1, kappa=-1))
        >>> hydrogen.to_text().splitlines()[1]
        'Polarizability of 1s1/2 = 4.49975149... atomic units (estimated relative error ...)'
        """
        table = aligned(*formatted(self.rows(units), _COLUMNS, units))
        return "\n".join((*self.calls, self._headline(), "", table))

    def __float__(self) -> float:
        return self.value

    def __repr__(self) -> str:
        return printable(self.to_text(), self.warnings)

    def _repr_html_(self) -> str:
        bold = [term.is_spurious for term in self.terms]
        table = html_table(*formatted(self.rows(), _COLUMNS, "hartree"), bold)
        return html_report(self.calls, f"<p>{escape(self._headline())}</p>{table}", self.warnings)
