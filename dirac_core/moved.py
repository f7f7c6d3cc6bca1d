"""Import paths of earlier releases, which lead to the modules' present places and warn."""

import importlib
import sys
import tomllib
import warnings
from collections.abc import Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.resources import files
from types import ModuleType

_TABLE = tomllib.loads(files(__package__).joinpath("moved.toml").read_text("utf-8"))
_PACKAGES = {"core_to_clouds": ("dirac_core", "dirac_clouds")}
MOVED = {
    f"{old_package}.{old}": f"{new_package}.{new}"
    for section, rows in _TABLE.items()
    for old_package, new_package in [_PACKAGES.get(section, (section, section))]
    for new, olds in rows.items()
    for old in olds
}
_DISSOLVED = ("dirac_core.eigen", "dirac_core.physics", "dirac_core.truth")


class _Redirect(MetaPathFinder, Loader):
    """Makes an old path give the very module that the new one gives."""

    def __init__(self, package: str, released_as: str) -> None:
        def in_use(path: str) -> str:
            return path.replace(f"{released_as}.", f"{package}.", 1)

        self._targets = {
            in_use(old): in_use(new)
            for old, new in MOVED.items()
            if old.startswith(f"{released_as}.")
        }

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if fullname in _DISSOLVED:  # an empty package, through which its old modules are reached
            return ModuleSpec(fullname, None, is_package=True)
        return ModuleSpec(fullname, self) if fullname in self._targets else None

    def exec_module(self, module: ModuleType) -> None:
        old, new = module.__name__, self._targets[module.__name__]
        warnings.warn(f"{old} has moved: import {new} instead.", DeprecationWarning, stacklevel=2)
        sys.modules[old] = importlib.import_module(new)


def keep_old_paths(package: str, released_as: str) -> None:
    """`package` is the name in use: in a checkout, `dirac_clouds` is also `components`."""
    # First, or a module of a moved package would be loaded a second time under its old name.
    sys.meta_path.insert(0, _Redirect(package, released_as))
