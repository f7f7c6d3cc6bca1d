"""A table with a row for each level: which column holds the energies, and which their κ."""

import re
from collections.abc import Sequence

import numpy as np

from ..errors import SettingsError
from ..names import listed
from .orbital_words import (
    ERROR_NAME,
    KAPPA_NAME,
    REFERENCE_NAME,
    kappas_of,
    kappas_of_l,
    labels_in,
    names_energy,
    remarked_kappas,
)
from .orbitals import Layout, Orbital, Roles
from .text_cells import cells_and_numbers
from .text_table import TextTable

_COUNTER = re.compile(r"(i|j|k|l|n|n_?r|idx|index|level|state|nodes)$", re.I)
_ALIKE = 30  # a column within this factor of the energies, and of their sign, could be them
_LARGEST_KAPPA = 20  # larger whole numbers are not taken for quantum numbers
_OUR_EXPORT = ("energy", "imaginary_part", "reference")


class AmbiguousError(SettingsError):
    """A file that can be read in more than one way, or in none, unless `use` says what is what."""


def is_counter(table: TextTable, column: int) -> bool:
    """Whether a column only numbers the rows, or holds a quantum number."""
    if name := table.all_names[column]:  # pandas gives its index no name
        return bool(_COUNTER.match(name) or KAPPA_NAME.match(name))
    values = table.values[:, column]
    return bool(np.all(np.isnan(values) | (values == np.rint(values))) and values.any())


def _energy_column(table: TextTable) -> int:
    names, numeric = table.all_names, table.numeric
    if table.names[2:5] == _OUR_EXPORT:
        return 2
    free = [i for i in numeric if not is_counter(table, i) and not ERROR_NAME.search(names[i])]
    if not free and not any(names):
        free = numeric[-1:]
    named = [i for i, name in enumerate(names) if names_energy(name)]
    if named:
        sizes = {i: np.nanmedian(table.values[:, i]) for i in numeric}
        own = [sizes[i] for i in named if sizes.get(i)]
        measured = (i for i in numeric if not is_counter(table, i))
        alike = (i for i in measured if any(1 / _ALIKE < sizes[i] / size < _ALIKE for size in own))
        are_references = all(REFERENCE_NAME.search(names[i]) for i in named)
        free = sorted({*named, *alike, *(free if are_references else ())})
    if len(free) == 1:
        return free[0]
    if not free:
        raise AmbiguousError(
            f"{table.name} has no column of energies. Name one with use energies=…."
        )
    likely = min(free, key=lambda i: bool(REFERENCE_NAME.search(names[i])))
    called = listed([f"{i + 1} ({names[i][:40]})" if names[i] else i + 1 for i in free])
    raise AmbiguousError(
        f"{table.name}: the columns {called} could each be the energies. Which is your solver's? "
        f"Say so with use, as in energies={likely + 1}."
    )


def whole_kappas(values: Sequence[float], file: str) -> list[tuple[int, ...]]:
    if not all(float(value).is_integer() and value for value in values):
        raise SettingsError(
            f"{file}: κ must be whole and not 0. To ignore it, give use kappa=none."
        )
    return [(int(value),) for value in values]


def _kappas(table: TextTable, roles: Roles) -> tuple[list[int], list[str], list[tuple[int, ...]]]:
    """The column that tells κ, if any, and each row's label and κ."""
    names, count = [name.lower() for name in table.all_names], table.lines.size
    words = [i for i in range(len(names)) if i not in table.numeric]
    found = [i for i, name in enumerate(names) if KAPPA_NAME.match(name)]
    found += [i for i, name in enumerate(names) if name == "l"]
    found += [i for i in words if all(map(labels_in, table.cells(i)))]
    labels = [""] * count
    for column in roles.get("kappa", found)[:1]:
        if column in words and all(map(labels_in, table.cells(column))):
            labels = table.cells(column)
            return [column], labels, kappas_of(labels)
        if names[column] != "l":
            return [column], labels, whole_kappas(table.column(column).tolist(), table.name)
        js = table.cells(names.index("j")) if "j" in names else labels
        twice = [re.fullmatch(r"(\d+)(?:(/2)|[.,]50*)", j) for j in js]
        twice_js = [m and (int(m[1]) if m[2] else 2 * int(m[1]) + 1) for m in twice]
        return [column], labels, list(map(kappas_of_l, map(int, table.column(column)), twice_js))
    return [], labels, [()] * count


def energy_layout(table: TextTable, remarks: Sequence[str], roles: Roles) -> Layout:
    for at, text in table.heading[-1:]:  # a damaged first row can pass for a title
        starts_as_row = not np.isnan(cells_and_numbers(text)[1][:1]).all()
        if starts_as_row and not re.fullmatch(r"[\d\s]+|[,;]?0([,;]\d+)*\s*|.*\*\s*", text):
            raise SettingsError(
                f"{table.name}, line {at} holds no energy. Mend it, or start the line with # if it "
                "is a remark."
            )
    if roles.get("energies") == []:
        raise AmbiguousError(f"{table.name}: give a role to the energies, or to r and F.")
    (column,) = roles.get("energies") or [_energy_column(table)]
    of_kappa, labels, kappas = _kappas(table, roles)
    if not of_kappa and "kappa" not in roles:
        # Under "κ = −1", the rows may go on under "κ = 1".
        said = {
            at: k for at, text in enumerate(remarks, 1) if len(k := remarked_kappas([text])) == 1
        }
        choices = [(), *map(tuple, said.values())]
        kappas = [choices[k] for k in np.searchsorted(list(said), table.lines)]
    if not any(kappas) and not roles:
        for i in table.numeric:
            values = table.values[:, i]
            is_small = np.abs(values).max() < _LARGEST_KAPPA
            is_mixed = is_small and np.ptp(values) and np.any(np.diff(values) <= 0)
            if i != column and is_counter(table, i) and is_mixed:
                raise AmbiguousError(
                    f"{table.name}: column {i + 1} suggests that the rows are of several κ. Say "
                    "with use which column holds it, as in kappa=2, or else kappa=none."
                )
    orbitals = list(map(Orbital, labels, kappas, table.column(column).tolist()))
    return Layout({"energies": [column], "kappa": of_kappa}, orbitals)
