"""Warnings that a table's numbers, or a formula, suggest another meaning than the one assumed."""

from collections.abc import Iterator, Mapping

import numpy as np

from ..formulas import Formula
from .extrapolation import OUTER_STRETCH, PLATEAU
from .tabulated import Tabulated

SYMBOLS = {"potential": "V", "scalar_potential": "S"}

_HEAVIEST = 120  # nuclear charge, just above that of the last known element
_LEVEL = PLATEAU * OUTER_STRETCH  # relative change over the last stretch
_UNSETTLED = 0.1  # of the first value: how far V departs from the rule inside it
_NUCLEON = 900.0  # electron masses: half a nucleon, the reduced mass of two
_INNER_RADIUS = 1e-8  # bohr: well inside any screening
_LEAST_COUNT = 30  # a shorter table with r = 1, 2, 3, … may well have been typed by hand


def called(setting: str) -> str:
    """What messages call the table of a setting."""
    return f"the table of {SYMBOLS[setting]}"


def _from_numbers(table: Tabulated, setting: str, Z: float, mass: float) -> Iterator[str]:
    name, r, V, charge = called(setting), table.r, table.V, table.inner.charge
    is_vector = setting == "potential"
    last = table(r[-1] * np.linspace(1 - OUTER_STRETCH, 1, 5))
    is_level = np.ptp(last) < _LEVEL * abs(V[-1]) and abs(V[-1]) > 1e-3 * np.abs(V).max()
    if "holds" not in table.stated and is_level and (is_vector or V[-1] < 0):
        yield (
            f"Far out, {name} levels off at {V[-1]:.4g} hartree and does not vanish. If the "
            "column is r times the potential, give holds = rV. If it is a charge, give holds = "
            "charge. If it is the potential itself, subtract any offset, or give holds = V to "
            "confirm it."
        )
    if "energy_unit" not in table.stated and charge > _HEAVIEST:
        yield (
            f"At the origin {name} has a charge of {charge:.4g}, more than any nucleus. If the "
            "table is not in hartree, give energy_unit = Ry or eV. If it is, give energy_unit = "
            "hartree to confirm it."
        )
    starts_as_nucleus = Z >= 1 and abs(charge / Z - 1) < 0.02 and r[0] * Z < 0.1  # well inside 1s
    if is_vector and starts_as_nucleus and np.ptp(r * V) > 0.1 * Z:  # and is screened further out
        yield (
            f"It seems that {name} holds the nucleus already, with a charge of {charge:.4g}, and "
            f"Z = {Z:g} adds it again. For a table of the whole potential, use nucleus = none."
        )
    if "r_unit" in table.stated:
        return
    # A nuclear well is tens of MeV deep and some fm wide.
    if mass > _NUCLEON and r[-1] > 5 and np.abs(V[r > 1]).max() > 20:
        yield (
            f"For so heavy a particle, {name} looks as if it were in fm and MeV. If so, give "
            "r_unit = fm and energy_unit = MeV. If not, give r_unit = bohr to confirm the units."
        )
    if r.size >= _LEAST_COUNT and np.array_equal(r, np.arange(1, r.size + 1)):
        yield (
            f"The radii of {name} are 1, 2, 3, …, as if they counted the rows. If so, give the "
            "columns of r and of the potential. If not, give r_unit = bohr to confirm that they "
            "are radii."
        )


def _of_formula(formula: Formula, nuclear_charge: float) -> Iterator[str]:
    if not formula.Z:
        yield (
            "The formula uses Z, which is 0 here. To leave the nucleus out and keep Z for the "
            "formula, use nucleus = none."
        )
    elif nuclear_charge and abs(-_INNER_RADIUS * formula(_INNER_RADIUS) / formula.Z - 1) < 0.02:
        yield (
            "The formula starts as −Z/r, and the nucleus adds that again, so the charge at the "
            f"centre is {2 * formula.Z:g}. If the formula is the whole potential, use "
            "nucleus = none."
        )


def tables_among(functions: Mapping[str, object]) -> Iterator[tuple[str, Tabulated]]:
    """Each with the name of its setting."""
    return ((name, each) for name, each in functions.items() if isinstance(each, Tabulated))


def unit_warnings(functions: Mapping[str, object], Z: float, mass: float) -> Iterator[str]:
    """What the headers and the numbers of a problem's tables suggest, and its formula for V."""
    if isinstance(formula := functions.get("formula"), Formula) and formula.uses_charge:
        yield from _of_formula(formula, Z)
    for setting, table in tables_among(functions):
        yield from (f"{text} (This is {called(setting)}.)" for text in table.remarks)
        yield from _from_numbers(table, setting, Z, mass)


def refusal_hints(functions: Mapping[str, object], Z: float, mass: float) -> str:
    """To follow a refusal, which may come of a table that was misread or cut short; often empty."""
    hints = list(unit_warnings(functions, Z, mass))
    for setting, table in tables_among(functions):
        name, outer = called(setting), table.outer
        if not hints and not Z and table.V.min() >= 0 and table.V[0] > 0:
            hints.append(
                f"As read, {name} repels everywhere. Check its sign: holds = charge means −r·V, "
                "and holds = rV means r·V."
            )
        if not hints and table.inner.spread > _UNSETTLED * abs(table.V[0]):
            hints.append(
                f"At r = {table.inner.radius:.4g} bohr {name} starts where it still changes fast, "
                "so its inner part may be missing: start it closer to the origin."
            )
        if not hints and outer.kind == "tail" and outer.spread > _LEVEL * abs(outer.V):
            hints.append(
                f"At r = {outer.radius:.4g} bohr {name} ends before it has died away, so it was "
                "continued as a Coulomb tail: extend it to larger r."
            )
    return "".join(f" {hint}" for hint in hints)
