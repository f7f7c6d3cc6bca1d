"""The ways in which codes differ in writing down the same levels."""

import math
import numbers
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ..arrays import Complexes, Floats, Ints
from ..errors import SettingsError
from ..settings import Problem
from ..settings.spec import shown
from ..units import ENERGY_CHOICES, LENGTH_CHOICES, checked_unit, per_bohr, per_hartree
from .solver_output import SolverOutput

_UNITS = {"units": ENERGY_CHOICES, "r_unit": LENGTH_CHOICES}
_SWITCHES = ("rest_energy", "binding", "divided_by_r", "swapped")


def stated_conventions(given: Mapping[str, object]) -> dict[str, object]:
    """Those that are not None, checked."""
    stated = {name: value for name, value in given.items() if value is not None}
    if unknown := sorted(given.keys() - {*_UNITS, *_SWITCHES, "G_scale"}):
        raise TypeError(f"{unknown[0]!r} is not a keyword of audit.")
    for name in stated.keys() & _UNITS:
        stated[name] = checked_unit(stated[name], _UNITS[name], name)
    for name in stated.keys() & _SWITCHES:
        if not isinstance(stated[name], bool | np.bool_):
            raise SettingsError(
                f"{name} = {shown(stated[name])} cannot be used: give True or False."
            )
    if stated.get("rest_energy") and stated.get("binding"):
        raise SettingsError("rest_energy and binding exclude each other. State one of them.")
    scale = stated.get("G_scale", 1.0)
    if not (isinstance(scale, numbers.Real) and 1e-100 < abs(float(scale)) < 1e100):
        raise SettingsError(
            f"G_scale = {shown(scale)} cannot be used: give a real number other than 0, such as -1."
        )
    return stated


def known_G_scales(problem: Problem) -> dict[str, float]:
    """The sizes by which codes scale G, so that it is about as large as F."""
    c, mass = problem.c, problem.mass
    smaller = {"1/c": 1 / c, "1/(2c)": 1 / (2 * c), "1/(2mc)": 1 / (2 * mass * c)}
    return {"1": 1.0, **smaller, "c": c, "2c": 2 * c, "2mc": 2 * mass * c}


@dataclass(frozen=True)
class Conventions:
    """How a solver's output was read. The defaults are our own; `audit` explains each field."""

    units: str = "hartree"
    rest_energy: bool = False
    binding: bool = False
    r_unit: str = "bohr"
    divided_by_r: bool = False
    swapped: bool = False
    G_scale: float = 1.0

    def energies(self, given: Complexes, problem: Problem) -> Complexes:
        """λ − mc² in hartree."""
        factor = per_hartree(self.units, problem.rest_energy)
        values = given / (-factor if self.binding else factor)
        return np.asarray(values - (problem.rest_energy if self.rest_energy else 0), dtype=complex)

    def written(self, energies: Floats, problem: Problem) -> Complexes:
        """The inverse of `energies`."""
        factor = per_hartree(self.units, problem.rest_energy)
        values = energies + (problem.rest_energy if self.rest_energy else 0)
        return np.asarray(values * (-factor if self.binding else factor), dtype=complex)

    def radii(self, given: Floats, problem: Problem) -> Floats:
        return given / per_bohr(self.r_unit, problem.mass, problem.c)

    def functions(
        self, r: Floats, output: SolverOutput, levels: Ints
    ) -> tuple[Floats, Floats | None]:
        """F and G of some levels."""
        assert output.F is not None
        factor = r[:, None] if self.divided_by_r else 1.0
        if output.G is None:
            return factor * output.F[:, levels], None
        large, small = (output.G, output.F) if self.swapped else (output.F, output.G)
        scale = self.G_scale * output.small_sign(swapped=self.swapped)
        return factor * large[:, levels], factor * scale * small[:, levels]

    def describe_energies(self) -> str:
        meaning = "λ − mc², without the rest energy,"
        if self.rest_energy:
            meaning = "λ, with the rest energy,"
        if self.binding:
            meaning = "binding energies mc² − λ,"
        return f"{meaning} in {'units of mc²' if self.units == 'mc2' else self.units}"

    def describe(self, problem: Problem) -> Iterator[tuple[tuple[str, ...], str]]:
        """A sentence for each group of fields."""
        yield ("units", "rest_energy", "binding"), f"The energies are {self.describe_energies()}."
        length = "units of ħ/mc" if self.r_unit == "compton" else self.r_unit
        yield ("r_unit",), f"The radii are in {length}."
        if self.divided_by_r:
            yield ("divided_by_r",), "The functions are F/r and G/r."
        if self.swapped:
            yield ("swapped",), "The small component comes first."
        sizes = known_G_scales(problem).items()
        size = next((name for name, each in sizes if math.isclose(each, abs(self.G_scale))), None)
        factor = f"{'−' if self.G_scale < 0 else ''}{size or format(abs(self.G_scale), '.3g')}"
        if self.G_scale == -1:
            yield ("G_scale",), "G has the opposite sign to ours."
        elif self.G_scale != 1:
            yield ("G_scale",), f"G is to be multiplied by {factor}."
