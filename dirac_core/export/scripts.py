"""Settings as Python."""

import textwrap
from collections.abc import Iterable, Mapping

from ..potentials.functions import Function
from ..potentials.tables import Tabulated
from ..settings import LEVELS, Method, Problem
from ..settings.problem import FORMULAS
from ..units import ENERGY_UNITS, checked_unit


def function_objects(problem: Problem) -> dict[str, Function]:
    """The functions and tables. Formulas are text, and go with the other settings."""
    return {name: each for name, each in problem.functions.items() if name not in FORMULAS}


def as_code(settings: Problem | Method) -> str:
    """The call that builds these settings, with defaults left out.

    Parameters
    ----------
    settings : Problem or Method
        A function or a table in it appears as a variable of its setting's name.

    Returns
    -------
    str
        One line of Python.

    Examples
    --------
    >>> from dirac_core import Method, export
    >>> export.as_code(Method(n=200, basis="clouds"))
    'Method(n=200)'
    """
    return settings.as_code()


def _definitions(problem: Problem) -> Iterable[str]:
    for name, function in function_objects(problem).items():
        if type(function) is Tabulated:
            columns = (f"{column.tolist()}," for column in (function.r, function.V))
            wrapped = (textwrap.fill(column, 96, break_on_hyphens=False) for column in columns)
            yield f"{name} = Tabulated(\n" + textwrap.indent("\n".join(wrapped), "    ") + "\n)"
        else:
            yield f"# Define {name}(r) here: it is a Python function, which cannot be exported."


def to_python(
    problem: Problem,
    methods: Mapping[str, Method],
    levels: int = LEVELS.default,
    units: str = "hartree",
) -> str:
    """A script that solves a problem with each of some methods.

    Parameters
    ----------
    problem : Problem
        Formulas and tables are written out. A Python function is left for you to define.
    methods : mapping of str to Method
        Each key names the variable that takes that method's result.
    levels : int, default 15
        How many true levels to compute.
    units : {"hartree", "Ry", "eV", "keV", "MeV", "mc2"}, default "hartree"
        Of the energies that the script prints.

    Returns
    -------
    str
        The script's text.

    Raises
    ------
    SettingsError
        If `units` is none of those.

    Examples
    --------
    >>> from dirac_core import Method, Problem, export
    >>> script = export.to_python(Problem(Z=1, kappa=-1), {"cured": Method()}, levels=3)
    >>> script.splitlines()[3]
    'cured = solve(problem, Method(), levels=3)'
    """
    lines = [f"from dirac_core import Method, Problem, {'Tabulated, ' * bool(problem.tables)}solve"]
    units, factor = checked_unit(units), ""
    if units == "mc2":
        factor = " / problem.rest_energy"
    elif units != "hartree":
        table = "ENERGY_UNITS" if units in ENERGY_UNITS else "PER_HARTREE"
        lines.append(f"from dirac_core.units import {table}")
        factor = f' * {table}["{units}"]'
    lines += ["", *_definitions(problem), f"problem = {as_code(problem)}"]
    for variable, method in methods.items():
        lines.append(f"{variable} = solve(problem, {as_code(method)}, levels={levels})")
    lines.extend(f"print({name}.energies{factor}, {name}.verdicts)" for name in methods)
    return "\n".join(lines) + "\n"
