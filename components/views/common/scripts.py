"""Pieces of the Python that a scene hands out, to give the numbers that it plots."""

from collections.abc import Mapping, Sequence

from dirac_core import Method
from dirac_core.export import as_code

from ...plots.model.quantities import BOHR, HARTREE, PER_ROOT_BOHR
from .visit import Visit

_ATOMIC_UNITS = {unit.name: unit for unit in (HARTREE, BOHR, PER_ROOT_BOHR)}


def times(visit: Visit, atomic_unit: str) -> str:
    """What follows a number of "hartree", "bohr" or "1/√bohr" to put it in the plots' units."""
    factor = _ATOMIC_UNITS[atomic_unit].in_units(visit.values["units"]).factor
    return "" if factor == 1 else f" * {factor!r}"


def sweep_code(
    visit: Visit, name: str, method: Method, changes: Sequence[Mapping[str, object]]
) -> str:
    """Defines `name` as a list with one measured point for each of the changes."""
    keys = list(changes[0]) if changes else ["n"]
    rows = [tuple(change.values()) if len(keys) > 1 else change[keys[0]] for change in changes]
    changed = f"{as_code(method)}.replace({', '.join(f'{key}={key}' for key in keys)})"
    return (
        "from dirac_core.studies import measure\n"
        f"{name} = [\n    measure(problem, {changed}, {visit.levels})\n"
        f"    for {', '.join(keys)} in {rows!r}\n]\n"
    )


def script(setup: str, plotted: Mapping[str, str]) -> str:
    """`plotted` maps a name to the expression that gives those numbers."""
    entries = "".join(f'    "{name}": {expression},\n' for name, expression in plotted.items())
    printing = 'for name, numbers in plotted.items():\n    print(f"{name}: {numbers}")'
    return f"{setup}\nplotted = {{\n{entries}}}\n{printing}\n"
