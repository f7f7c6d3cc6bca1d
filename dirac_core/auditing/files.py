"""Audit what a solver has saved, in one file or in several."""

import dataclasses
import io
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from ..errors import SettingsError
from ..reading.orbital_files import Source, read_orbitals
from ..reading.orbitals import Content, Layout, Numbers, Orbital, Use, checked_use
from ..settings import Problem
from ..solver import check_types
from .auditor import audit_output
from .convention_search import solutions
from .conventions import stated_conventions
from .diagnosis import Finding
from .report import Audit
from .solver_output import MOST_VALUES, SolverOutput, check_size, checked_output

_SAME_RADIUS = 1e-4  # files often give five digits


def read_files(
    source: Source | Sequence[Source],
    name: str | Sequence[str] | None = None,
    *,
    energies_file: Source | None = None,
    use: object = None,
    most_values: int = MOST_VALUES,
) -> list[Content]:
    """What each file holds. Nothing is judged yet. The arguments are those of `audit_file`."""
    sources: list[Any] = list(source) if isinstance(source, list | tuple) else [source]
    names = [name] if isinstance(name, str) else list(name or ())
    if not sources:
        raise SettingsError("source is empty. Give a file, or a list of files.")
    if len(names) != len(sources):
        names = [
            _name(each, f"output {i}" if sources[1:] else "the output")
            for i, each in enumerate(sources, 1)
        ]
    roles, energies, listed = dict(checked_use(use)), list[complex](), []
    if energies_file is not None:
        if sources[1:]:
            raise SettingsError("A file of energies goes with one file of functions. Give one.")
        own: Use = {role: roles.pop(role) for role in ("energies", "kappa") if role in roles}
        content = read_orbitals(
            energies_file, _name(energies_file, "the energies"), own, most_values
        )
        if content.question:
            raise SettingsError(content.question)
        energies = [each.energy for each in content.layouts[0].orbitals if each.energy is not None]
        if not energies:
            raise SettingsError(f"{content.name} must hold one column of energies.")
        listed = [dataclasses.replace(content, layouts=[Layout(content.layouts[0].roles)])]
    files = zip(sources, names, strict=True)
    return [
        read_orbitals(each, called, roles, most_values, energies) for each, called in files
    ] + listed


def _name(source: object, otherwise: str) -> str:
    return otherwise if isinstance(source, bytes) else str(source)


def _joined_radii(grids: Sequence[Numbers]) -> Numbers:
    """Each grid serves beyond the end of the shorter ones, since it is likely to be coarser."""
    joined = np.empty(0)
    for grid in sorted(grids, key=np.max):
        joined = np.r_[joined, np.unique(grid[grid > joined.max(initial=0) * (1 + _SAME_RADIUS)])]
    return joined


def _resampled(orbital: Orbital, r: Numbers, name: str) -> Orbital:
    """Beyond its own last radius it is 0, and inside its first it falls to 0 as r does."""
    if any(np.iscomplexobj(part) for part in (orbital.F, orbital.G) if part is not None):
        raise SettingsError(f"{name}: complex functions must share their radii.")
    own = checked_output([0], orbital.r, orbital.F, orbital.G, orbital.r_G)
    if own.F is None:
        raise SettingsError(f"{name}: a level has too few radii. Give at least 6.")
    at, factor = np.clip(r, own.r[0], own.r[-1]), np.minimum(r, own.r[0]) / own.r[0]
    factor[r > own.r[-1] * (1 + _SAME_RADIUS)] = 0
    F, G = (x if x is None else factor * CubicSpline(own.r, x[:, 0])(at) for x in (own.F, own.G))
    return dataclasses.replace(orbital, r=r, F=F, G=G, r_G=None)


def _output(orbitals: Sequence[Orbital], name: str) -> SolverOutput:
    """As the arrays that `audit` takes, on one grid."""
    for part in ("energy", "F", "G"):
        if len({getattr(each, part) is None for each in orbitals}) > 1:
            raise SettingsError(
                f"{name}: only some levels have their {part}. Give it for all or for none; a file "
                "of energies that goes with a file of functions is given as energies_file."
            )
    grids = list({id(each.r): each.r for each in orbitals if each.r is not None}.values())
    if not all(np.array_equal(grid, grids[0]) for grid in grids):
        r = _joined_radii(grids)
        check_size(r.size, len(orbitals))
        orbitals = [_resampled(each, r, name) for each in orbitals]
    first = orbitals[0]
    check_size(1 if first.r is None else first.r.size, len(orbitals))
    energies, F, G = (
        None if getattr(first, part) is None else np.array([getattr(o, part) for o in orbitals]).T
        for part in ("energy", "F", "G")
    )
    return checked_output(energies, first.r, F, G, first.r_G, [each.kappas for each in orbitals])


def _confirmed(problem: Problem, content: Content, stated: Mapping[str, Any]) -> Layout | None:
    """The layout in which most levels solve the equation, if any does."""
    if len(content.layouts) == 1:
        return content.layouts[0]
    scores = [
        solutions(problem, _output(way.orbitals, content.name), stated).score
        for way in content.layouts
    ]
    return content.layouts[int(np.argmax(scores))] if np.isfinite(max(scores)) else None


def audit_contents(
    problem: Problem, contents: Sequence[Content], tol: float | None = None, **conventions: Any
) -> tuple[Audit, list[Layout]]:
    """With the layout that each file was read in."""
    check_types(problem, None)
    for content in contents:
        if content.question:
            raise SettingsError(content.question)
    stated, account = stated_conventions(conventions), []
    for key in ("units", "r_unit"):
        said = {content.stated[key] for content in contents if key in content.stated}
        if key not in stated and said:
            if len(said) > 1:
                raise SettingsError(f"The files disagree on {key}: {' or '.join(sorted(said))}?")
            stated[key] = said.pop()
            what = "energies" if key == "units" else "radii"
            account.append(f"  the {what} in {stated[key]}, as the file says")
    for Z in {content.stated.get("Z", problem.Z) for content in contents} - {problem.Z}:
        account.append(f"  the file says Z = {Z:g}, but the problem has Z = {problem.Z:g}")
    layouts, refusal = [], None
    for content in contents:
        layouts.append((layout := _confirmed(problem, content, stated)) or content.layouts[0])
        if layout is None:
            refusal = Finding(
                "no fit",
                f"{content.name} does not say which functions are F and which G, and in no order "
                "do they solve the equation of this problem. So none is judged.",
                "Check the problem, and say with use which are r, F and G, as in r=1 F=2,4 G=3,5.",
            )
    read = [
        line for pair in zip(contents, layouts, strict=True) for line in pair[0].account(pair[1])
    ]
    orbitals = [orbital for layout in layouts for orbital in layout.orbitals]
    output = _output(orbitals, " and ".join(content.name for content in contents[:2]))
    report = audit_output(problem, output, stated, tol, refusal)
    return dataclasses.replace(report, account=(*read, *account)), layouts


def audit_file(
    problem: Problem,
    source: Source | Sequence[Source],
    name: str | None = None,
    *,
    energies_file: Source | None = None,
    most_values: int = MOST_VALUES,
    use: Mapping[str, Any] | str | None = None,
    **conventions: Any,
) -> Audit:
    """Judge the output that a solver has saved.

    Parameters
    ----------
    problem : Problem
        What the solver solved.
    source : path or bytes, or a list of them
        An .npz file with the arrays energies, r, F and G; a text table with the columns r, F and G
        of each level, under a line "# energies: …"; a list of energies; or an export of ours.
        Several files are audited together, as one spectrum.
    name : str, optional
        What messages call the file.
    energies_file : path or bytes, optional
        A second file, if that holds the energies.
    most_values : int
        Refuse a NumPy file with a larger array, before it is inflated.
    use : dict, optional
        Which column or array holds what, by number from 1 or by name: ``{"r": 2, "F": 5, "G": 6}``.
        The roles are r, F, G, energies, kappa and r_G. F and G take a list for several levels, and
        None says that nothing has the role.
    **conventions
        The keywords of `audit`, such as ``units="eV"`` or ``tol=1e-6``.

    Returns
    -------
    Audit
        Its `account` says what each column or array was used as.

    Raises
    ------
    SettingsError
        If the file cannot be read, is too large or holds a pickle; if it can be read in two ways,
        so that `use` must be given; and as `audit` does.

    Examples
    --------
    >>> from dirac_core import Problem
    >>> from dirac_core.auditing import audit_file
    >>> audit_file(Problem(Z=1, kappa=1), b"-0.5, -0.125, -0.0556").surplus
    1
    """
    check_types(problem, None)
    contents = read_files(
        source, name, energies_file=energies_file, use=use, most_values=most_values
    )
    return audit_contents(problem, contents, **conventions)[0]


def as_table(energies: ArrayLike, r: ArrayLike, F: ArrayLike, G: ArrayLike) -> str:
    """Write a solver's output as text that `audit_file` reads.

    Parameters
    ----------
    energies : array_like, shape (levels,)
        Real.
    r : array_like, shape (radii,)
    F, G : array_like, shape (radii, levels)

    Returns
    -------
    str
        The energies to twelve digits, and the rest to eight.

    Examples
    --------
    >>> from dirac_core.auditing.files import as_table
    >>> print(as_table([-0.5], [1], [[0.7]], [[-0.003]]))
    # energies: -0.5
    # r F1 G1
    1 0.7 -0.003
    <BLANKLINE>
    """
    values, text = np.ravel(energies), io.StringIO()
    names = " ".join(f"F{i} G{i}" for i in range(1, values.size + 1))
    header = f"energies: {' '.join(f'{value:.12g}' for value in values)}\nr {names}"
    pairs = np.stack([np.asarray(F), np.asarray(G)], axis=-1).reshape(np.size(r), -1)
    np.savetxt(text, np.column_stack([np.ravel(r), pairs]), "%.8g", header=header)
    return text.getvalue()
