"""Every import path of every release still leads to its module, and its names remain."""

import importlib
import inspect
import json
import pkgutil
import subprocess
import sys
from operator import attrgetter
from pathlib import Path

import pytest

from dirac_core.moved import MOVED

# The public names that each release added or changed, by module, each with its arguments.
RELEASED = [
    pytest.param(module, names, id=f"{path.stem}-{module}")
    for path in sorted((Path(__file__).parent / "data").glob("names-*.json"))
    for module, names in json.loads(path.read_text()).items()
]


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_an_old_path_gives_the_moved_module_and_warns_the_line_that_imports_it(old, new):
    sys.modules.pop(old, None)
    with pytest.warns(DeprecationWarning, match=f"{old} has moved: import {new} ") as caught:
        __import__(old)
    assert [warning.filename for warning in caught] == [__file__]
    assert sys.modules[old] is importlib.import_module(new)
    assert sys.modules[old].__spec__.name == new


@pytest.mark.filterwarnings("ignore:.* has moved:DeprecationWarning")
@pytest.mark.parametrize(("module", "names"), RELEASED)
def test_released_names_keep_their_arguments(module, names):
    for name, arguments in names.items():
        found = attrgetter(name)(importlib.import_module(module))
        if not arguments:
            continue
        today = inspect.signature(found).parameters
        by_place = [key for key, p in today.items() if p.kind is p.POSITIONAL_OR_KEYWORD]
        assert set(arguments) <= today.keys(), name
        named = {k: p for k, p in today.items() if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)}
        added = [p for k, p in named.items() if k not in arguments]
        assert by_place[: len(arguments)] in (arguments, arguments[: len(by_place)]), name
        assert all(p.default is not p.empty for p in added), name


# As released docs and exported scripts wrote them.
RELEASED_IMPORTS = """
from dirac_core.physics import constants
from dirac_core.physics.constants import ENERGY_UNITS, EV_PER_HARTREE, NUCLEON_MASS
assert constants.ENERGY_UNITS is ENERGY_UNITS
from dirac_core.studies import dispersion, profiles
assert callable(dispersion.dispersion) and callable(profiles.grid_numbers)
import dirac_core.studies.dial
assert dirac_core.studies.dial.dial_frame is dirac_core.studies.dial_frame
from dirac_core.studies.convergence import measure
from dirac_core.studies.cures import polarizability_on_nodes, score
from dirac_core.studies.dispersion import dispersion, zigzag_levels
from dirac_core.studies.own_potential import potential_curves
from dirac_core.studies.shapes import basis_window, node_distributions
from dirac_core.studies.spectrum import whole_spectrum
from dirac_core.auditing.files import audit_file
from dirac_core.auditing.sample import central_differences
from dirac_clouds.plots.levels import Column, error_chart, level_diagram
from dirac_clouds.plots.chart import Axis, Chart, Dots, Line
from dirac_clouds.plots import drawing, energy_axis
assert callable(drawing.Drawing) and callable(energy_axis.EnergyAxis)
from dirac_clouds.lessons import LESSONS
from dirac_clouds.lessons.film import every_frame
"""
LIGHT_IMPORTS = """
import sys
import dirac_clouds.plots, dirac_core.studies
assert not [name for name in sys.modules if ".plots." in name or ".studies." in name]
from dirac_core.studies import *
from dirac_clouds.plots import Chart, level_diagram, wavefunction_charts
assert not {"bokeh", "holoviews", "panel"} & sys.modules.keys()
"""


@pytest.mark.parametrize("program", [RELEASED_IMPORTS, LIGHT_IMPORTS], ids=["released", "light"])
def test_imports_in_a_fresh_interpreter(program):
    ran = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr


@pytest.mark.parametrize("package", ["dirac_core.studies", "dirac_clouds.plots"])
def test_no_public_name_hides_a_module_of_any_release(package):
    found = importlib.import_module(package)
    modules = {*MOVED, *(m.name for m in pkgutil.iter_modules(found.__path__, f"{package}."))}
    assert not modules & {f"{package}.{name}" for name in found.__all__}
    assert set(found.__all__) <= set(dir(found))
