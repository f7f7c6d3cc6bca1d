"""Find the radii, the functions and the energies among the columns and remarks of a table.

What `use` says comes first, and then the columns' names. Columns with neither are paired in each
way that leaves out nothing like an orbital, and the equation later tells which way is meant.
"""

import dataclasses
import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest

import numpy as np

from ..arrays import Floats
from ..errors import SettingsError
from .energy_columns import AmbiguousError, energy_layout, is_counter, whole_kappas
from .orbital_words import (
    ENERGY_NAME,
    KAPPA_NAME,
    REFERENCE_NAME,
    component,
    kappas_of,
    labels_in,
    names_energy,
    once,
    remarked_energies,
    remarked_kappas,
    stated_in,
    unread_lists,
)
from .orbitals import (
    Content,
    Entry,
    Layout,
    Orbital,
    Roles,
    Use,
    first_values,
    given_roles,
    is_grid,
)
from .text_table import RADIUS, TextTable

_LEAST_RADII = 6  # a shorter table, unless it names its radii, is a list of energies
_MOST_SLID = 16  # columns among which a run of functions is sought
_DIED_AWAY = 0.5  # of its peak: an orbital is smaller than this at both ends
_HOW = "Say with use which columns hold r, F and G, as in r=1 F=2,4 G=3,5"


def _named(table: TextTable, pattern: re.Pattern[str]) -> list[int]:
    return [i for i, name in enumerate(table.all_names) if pattern.match(name)][:1]


def _starts(r: Floats) -> list[int]:
    """The rows at which the radii start again, for levels that stand one below the other."""
    rows = np.flatnonzero(~np.isnan(r))
    before, after = r[rows[:-1]], r[rows[1:]]
    if np.count_nonzero(after < before) > before.size / 2:
        before, after = after, before
    starts = rows[1:][after < before / 2].tolist()  # rounding may set a shared radius back a little
    return [0, *starts] if _LEAST_RADII * (len(starts) + 1) <= rows.size else [0]


def _radius_column(table: TextTable) -> list[int]:
    """The one so named; or else the first that ascends and does not merely count the rows."""
    named = _named(table, RADIUS)
    if named or table.lines.size < _LEAST_RADII or len(table.numeric) < 2:
        return named
    names = table.all_names
    if any(map(ENERGY_NAME.search, names)) and not any(component(name)[0] for name in names):
        return []
    grids = []
    for i in table.numeric:
        values = table.of_usual_rows(i)
        first = np.split(values, _starts(values)[1:])[0]
        grids += [i] if is_grid(first[~np.isnan(first)]) and not component(names[i])[0] else []
    measured = [i for i in grids if not is_counter(table, i)]
    if not measured and len(table.numeric) > 2 and table.lines.size > 4 * _LEAST_RADII:
        return [i for i in grids if not names[i]][:1]  # whole radii
    return [i for i in measured if i < table.numeric[-1]][:1]


def _by_names(table: TextTable, free: Sequence[int]) -> Roles:
    """F and G, paired by what their names have in common, or else by their order."""
    parts = {i: component(table.all_names[i]) for i in free}
    parts = {i: part for i, part in parts.items() if part[0]}
    own = {i: part for i, part in parts.items() if not REFERENCE_NAME.search(part[1])}
    F, G = ([i for i, (kind, _) in own.items() if kind == wanted] for wanted in "FG")
    tags = {own[i][1]: i for i in G}
    if len(tags) == len(G) and sorted(tags) == sorted(own[i][1] for i in F):
        if all(numbers := [re.match(r"_?(\d{1,9})$", own[i][1]) for i in F]):  # as in F2, F1
            F = [i for _, i in sorted((int(m[1]), i) for m, i in zip(numbers, F, strict=True) if m)]
        G = [tags[own[i][1]] for i in F]
    return {"F": F, "G": G} if F else {}


def _is_like_an_orbital(values: Floats) -> bool:
    sizes = np.abs(values[~np.isnan(values)])
    return sizes.size > 0 and bool(
        max(sizes[1:2].max(initial=0), sizes[-1]) < _DIED_AWAY * sizes.max()
    )


def _pairings(table: TextTable, free: list[int], levels: int) -> Iterator[Roles]:
    """Of columns with no telling name, for so many energies, or for none."""
    width = 2 * levels or len(free) - len(free) % 2
    orbital = {i for i in free if _is_like_an_orbital(table.values[:, i])}
    if levels == len(free):
        yield {"F": free}
    # With no energies to count them, the levels fill the table, or are all that look like levels.
    sizes = (width,) if levels else (width, len(orbital) + len(orbital) % 2)
    for size in dict.fromkeys(each for each in sizes if each and len(free) <= each + _MOST_SLID):
        for start in range(len(free) - size + 1):
            run, half = free[start : start + size], size // 2
            if orbital <= set(run):
                yield {"F": run[::2], "G": run[1::2]}
                if half > 1:
                    yield {"F": run[:half], "G": run[half:]}


def _first_row_energies(table: TextTable) -> list[float]:
    """Energies that head the columns of F and of G, with no radius before them."""
    first = table.values[0, table.numeric]
    numbers = first[~np.isnan(first)].tolist()
    is_short = table.lines.size > 1 and len(numbers) == first.size - 1
    return once(numbers) if is_short and 2 * len(once(numbers)) == len(numbers) else []


def _energies(block: TextTable, roles: Roles, columns: int) -> list[float]:
    if "energies" not in roles:
        return remarked_energies(block.remarks, columns)
    values = block.values[:, roles["energies"]].ravel()  # short, or one energy repeated
    values = values[~np.isnan(values)]
    return list(values[:1] if values.size == block.lines.size and not np.ptp(values) else values)


def _labels(block: TextTable, roles: Roles) -> list[tuple[str, tuple[int, ...]]]:
    """Of the levels that stand side by side, each with any κ that is given as a number."""
    count, remarks = len(roles["F"]), block.remarks
    labels = ["".join(labels_in(block.all_names[i])[:1]) for i in roles["F"]]
    if "kappa" in roles:
        kappas = whole_kappas(block.values[0, roles["kappa"]].tolist(), block.name)
        return [("", kappa) for kappa in (kappas or [()]) * count]
    remarked = remarked_kappas(remarks)
    if len(remarked) in (1, count, 2 * count) and all(remarked) and not all(labels):
        remarked = np.resize(once(remarked) if len(remarked) > count else remarked, count).tolist()
        return [("", (kappa,)) for kappa in remarked]
    found = [label for text in remarks for label in labels_in(text)]
    found = once(found) if len(found) > count else found
    return [(label, ()) for label in (found if len(found) == count and not any(labels) else labels)]


def _orbitals(
    blocks: Sequence[TextTable], roles: Roles, energies: Sequence[complex]
) -> list[Orbital]:
    labels, numbered = zip(
        *(each for block in blocks for each in _labels(block, roles)), strict=True
    )
    kappas, orbitals = kappas_of(labels), list[Orbital]()
    for block in blocks:
        r, r_G = (block.column(roles[k][0]) if roles.get(k) else None for k in ("r", "r_G"))
        for of_F, of_G in zip_longest(roles["F"], roles.get("G", ())):
            i, G = len(orbitals), None if of_G is None else block.column(of_G)
            said = labels[i], numbered[i] or kappas[i], energies[i] if energies else None
            orbitals.append(Orbital(*said, r, block.column(of_F), G, r_G))
    return orbitals


def _with_named_roles(table: TextTable, roles: Roles) -> tuple[Roles, list[int]]:
    """With those that the names give, and the columns that could still be functions."""
    named = [i for i, name in enumerate(table.all_names) if names_energy(name)]
    named = [i for i in named if not component(table.all_names[i])[0]]  # as in P(E=-0.5)
    if len(named) > 1 and "energies" not in roles:
        raise AmbiguousError(f"{table.name} has several columns of energies. Name one with use.")
    found = {"energies": named, "kappa": _named(table, KAPPA_NAME)}
    roles = {role: places for role, places in found.items() if places} | roles
    taken = {i for places in roles.values() for i in places}
    # With no header, a column of words is taken for a damaged one, and refused by its line.
    free = table.numeric if table.names else range(max(table.numeric) + 1)
    free = [i for i in free if i not in taken and not is_counter(table, i)]
    if not roles.keys() & {"F", "G"}:
        roles |= _by_names(table, free)
    filled = [i for i in free if np.nan_to_num(table.values[:, i]).any()]
    return roles, free if len(free) == 2 * len(filled) else filled  # then the zeros may be G


def _function_layouts(
    table: TextTable, lines: Sequence[str], roles: Roles, given: Sequence[complex]
) -> list[Layout]:
    blocks = table.blocks(_starts(table.of_usual_rows(roles["r"][0])), lines)
    roles, free = _with_named_roles(blocks[0], roles)
    is_known = bool(roles.keys() & {"F", "G"})
    F, G = roles.get("F", []), roles.get("G", [])
    if G and len(F) != len(G):
        raise AmbiguousError(
            f"{table.name} has {len(F)} column(s) for F and {len(G)} for G. {_HOW}."
        )
    columns = len(F + G) if is_known else len(free)
    energies = list(given) or [e for block in blocks for e in _energies(block, roles, columns)]
    ways = (
        [roles]
        if is_known
        else [roles | way for way in _pairings(blocks[0], free, len(energies) // len(blocks))]
    )
    notes = [f"{len(blocks)} blocks of rows, one below the other"] if blocks[1:] else []
    if energies and not given and "energies" not in roles:
        notes.append(f"the energies from its remarks: {first_values(np.array(energies))}")
    for text in () if energies else unread_lists(blocks[0].remarks, columns // 2):
        notes.append(f"the remark “{text}…” ignored: if it holds the energies, start it with E =")
    layouts = [
        Layout(way, _orbitals(blocks, way, energies), notes)
        for way in ways
        if way.get("F")
        and (len(energies) == len(way["F"]) * len(blocks) or (way.get("G") and not energies))
    ]
    if not layouts:
        held = f"{len(energies)} energies for {columns} columns of functions"
        held = held if energies else f"no energies, and {columns} column(s) beside the radii"
        held = held if columns else "nothing but zeros beside the radii"
        raise AmbiguousError(
            f"{table.name} gives {held}. {_HOW}. Give the energies on a line such as "
            "'# energies: -0.5 -0.125', or have them ignored with use energies=none."
        )
    return layouts


def _entry(table: TextTable, column: int, *, is_told: bool) -> Entry:
    name, values = table.all_names[column], table.values[:, column]
    if column not in table.numeric:
        return Entry(name, ", ".join(table.cells(column)[:2])[:60], "not numbers")
    reasons = {
        "not named in use": is_told,
        "all 0": not np.nan_to_num(values).any(),
        "a count or a quantum number": is_counter(table, column),
        "named as something else": bool(name),
        "not shaped like an orbital, or like the energies": True,
    }
    return Entry(name, first_values(values), next(why for why, holds in reasons.items() if holds))


def _upright(table: TextTable) -> tuple[TextTable, str]:
    """With a column for each quantity, and what the file has for each."""
    if any(re.search(r"^[^(\[]*=", name) for name in table.names):  # a title, as "E = -0.5" is
        table = dataclasses.replace(table, names=())
    first = table.values[0, table.numeric]
    if table.lines.size == 1 < first.size and not any(map(ENERGY_NAME.search, table.names)):
        return table.transposed(), "row"
    is_wide = first.size > max(table.lines.size, _LEAST_RADII)
    if is_wide and is_grid(first) and not _named(table, RADIUS):
        return table.transposed(), "row"
    return table.with_closing_words(), "column"


def table_content(
    table: TextTable, lines: Sequence[str], use: Use, given: Sequence[complex]
) -> Content:
    """`lines` are those of the whole file, and `given` any energies from another file."""
    rows = set(table.lines.tolist())
    remarks = ["" if at in rows else text for at, text in enumerate(lines, 1)]
    span = f", lines {table.lines[0]} to {table.lines[-1]}" if lines else ""
    table, noun = _upright(table)
    if heads := _first_row_energies(table):
        given, table = given or heads, table.without_first_row()
    if not table.numeric:
        raise SettingsError(f"{table.name} has no column of numbers.")
    roles = given_roles(use, table.all_names, noun, table.name)
    entries = [_entry(table, i, is_told="F" in use) for i in range(table.values.shape[1])]
    of_r = roles["r"] if "r" in roles else _radius_column(table)
    try:
        if of_r and of_r != roles.get("energies"):
            layouts = _function_layouts(table, lines, roles | {"r": of_r}, given)
        elif roles.get("F") or roles.get("G"):
            raise AmbiguousError(f"{table.name} has no column that is surely the radii. {_HOW}.")
        else:
            layouts = [energy_layout(table, remarks, roles)]
    except AmbiguousError as question:
        stated = stated_in(list(filter(None, remarks)))
        return Content(table.name, noun, entries, [], str(question), stated, roles)
    names = [
        "".join(table.all_names[i] for i in layouts[0].roles.get(k, ())) for k in ("energies", "r")
    ]
    stated = stated_in(list(filter(None, remarks)), *names)
    return Content(table.name, noun, entries, layouts, stated=stated, lines=span)
