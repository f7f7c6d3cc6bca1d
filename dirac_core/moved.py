"""Import paths of earlier releases, which lead to the modules' present places."""

import importlib
import sys
from collections.abc import Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "dirac_core.assembly": "forms.shared",
    "dirac_core.basis.families": "settings.bases",
    "dirac_core.comparison": "judging.overlaps",
    "dirac_core.diagnosis": "solving.advice",
    "dirac_core.discretisation": "forms.discretisation",
    "dirac_core.dkb": "forms.dkb",
    "dirac_core.levels": "solving.given_method",
    "dirac_core.nodes": "basis.nodes",
    "dirac_core.pencil": "eigen.pencil",
    "dirac_core.physics.coulomb": "truth.coulomb",
    "dirac_core.physics.reference": "truth.reference",
    "dirac_core.physics.wkb": "truth.wkb",
    "dirac_core.quadrature": "basis.quadrature",
    "dirac_core.refinement": "solving.to_tolerance",
    "dirac_core.schemes": "studies.schemes",
    "dirac_core.stabilization": "basis.stabilization",
    "dirac_core.verdicts": "judging.verdicts",
    "dirac_clouds.bridge": "shell.bridge",
    "dirac_clouds.controls": "shell.controls",
    "dirac_clouds.downloads": "shell.downloads",
    "dirac_clouds.page": "serving.page",
    "dirac_clouds.presets": "views.presets",
    "dirac_clouds.process": "workers.process",
    "dirac_clouds.prose": "lessons.prose",
    "dirac_clouds.reports": "cli.reports",
    "dirac_clouds.scene": "views.scene",
    "dirac_clouds.server": "serving.server",
    "dirac_clouds.session": "shell.session",
    "dirac_clouds.state": "shell.state",
    "dirac_clouds.views.lesson_figures": "lessons.figures",
}


class _Redirect(MetaPathFinder, Loader):
    """Makes an old path give the very module that the new one gives."""

    def __init__(self, package: str, released_as: str) -> None:
        self._targets = {
            package + old.removeprefix(released_as): f"{package}.{new}"
            for old, new in MOVED.items()
            if old.startswith(f"{released_as}.")
        }

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(fullname, self) if fullname in self._targets else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(self._targets[module.__name__])


def keep_old_paths(package: str, released_as: str) -> None:
    """`package` is the name in use: in a checkout, `dirac_clouds` is also `components`."""
    sys.meta_path.append(_Redirect(package, released_as))
