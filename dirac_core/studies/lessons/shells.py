"""Electrons put into an ion's levels from the bottom up, with no force between them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...judging.verdicts import SPURIOUS
from ...names import orbital_momentum, state_name, symmetry_name
from ...settings import Method, Problem
from ...solver import solve

MOST_ELECTRONS = 18  # within the third shell
_SHELLS = 3  # the third shows where the second closes
_KAPPAS = (-1, 1, -2, 2, -3, 3)  # all that have a level, true or copied, in those shells
_SAME_ENERGY = 1e-4  # relative: levels of κ and −κ that are equal but for the solver's error
_NEW_SHELL = 0.25  # a level that is bound this much less than the one before begins a shell


@dataclass(frozen=True)
class Subshell:
    """One level, which holds 2|κ| electrons."""

    name: str
    kappa: int
    energy: float  # hartree
    is_spurious: bool

    @property
    def seats(self) -> int:
        return 2 * abs(self.kappa)


def _in_filling_order(found: Sequence[Subshell]) -> list[Subshell]:
    """By energy. Levels that differ only by the solver's error go by their orbital momentum."""
    rising = sorted(found, key=lambda level: level.energy)
    energies = np.array([level.energy for level in rising])
    rungs = np.cumsum(np.diff(energies, prepend=energies[0]) > _SAME_ENERGY * np.abs(energies))
    momenta = np.array([orbital_momentum(level.kappa) for level in rising])
    return [rising[i] for i in np.lexsort((momenta, rungs))]


def subshells(problem: Problem, method: Method) -> tuple[list[Subshell], list[Subshell]]:
    """The true levels and the computed ones of all κ, in the order in which they fill.

    Both lists are complete through the third shell.

    Parameters
    ----------
    problem : Problem
        Its κ is passed over.
    method : Method

    Returns
    -------
    true, computed : list of Subshell
        With energies λ − mc² in hartree.

    Raises
    ------
    SettingsError
        If some κ up to ±3 binds fewer than three levels.

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies.lessons.shells import subshells
    >>> _, computed = subshells(Problem(Z=50, kappa=-1), Method(n=80, stabilization="none"))
    >>> [level.name for level in computed[:3]]
    ['1s1/2', '1p1/2', '2s1/2']
    """
    true, computed = [], []
    for kappa in _KAPPAS:
        result = solve(problem.replace(kappa=kappa), method, levels=_SHELLS)
        true += [
            Subshell(state_name(kappa, i), kappa, float(energy), is_spurious=False)
            for i, energy in enumerate(result.reference)
        ]
        for energy, verdict, name in zip(
            result.energies, result.verdicts, result.names, strict=True
        ):
            # The coincidence lies one rung below the true ladder, as a "1p1/2" would.
            unnamed = state_name(kappa, -1) if verdict == "coincidence" else symmetry_name(kappa)
            computed.append(Subshell(name or unnamed, kappa, float(energy), verdict in SPURIOUS))
    return _in_filling_order(true), _in_filling_order(computed)


def seated(levels: Sequence[Subshell], electrons: int) -> list[Subshell]:
    """The level that each electron goes into."""
    return [level for level in levels for _ in range(level.seats)][:electrons]


def overbinding(problem: Problem, method: Method) -> Floats:
    """How much too strongly 1, 2, …, 18 electrons are bound in a method's levels.

    Parameters
    ----------
    problem : Problem
        Its κ is passed over.
    method : Method
        Whose levels are filled, for each κ up to ±3.

    Returns
    -------
    ndarray, shape (18,)
        The total energy of electrons that do not interact, over the true one, less 1.

    Raises
    ------
    SettingsError
        If some κ up to ±3 binds fewer than three levels.

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import overbinding
    >>> excess = overbinding(Problem(Z=50, kappa=-1), Method(n=80, stabilization="none"))
    >>> print(f"{excess[9]:.0%}")  # for ten electrons
    38%
    """
    true, computed = (
        np.cumsum([level.energy for level in seated(levels, MOST_ELECTRONS)])
        for levels in subshells(problem, method)
    )
    return np.asarray(computed / true - 1)


def closed_shells(levels: Sequence[Subshell], electrons: int) -> list[int]:
    """The numbers of electrons, below `electrons`, after which the next is much less bound."""
    energies = np.array([level.energy for level in seated(levels, electrons)])
    return (1 + np.flatnonzero(energies[1:] / energies[:-1] < 1 - _NEW_SHELL)).tolist()
