"""A package's public names, imported at their first use so that the package itself is quick."""

import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any


def on_first_use(
    package: str, *modules: str
) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """The `__getattr__` and `__dir__` of a package, which seek its `__all__` in these modules."""
    namespace = vars(sys.modules[package])

    def find(name: str) -> Any:
        for path in modules if name in namespace["__all__"] else ():
            if hasattr(module := import_module(path, package), name):
                return getattr(module, name)
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return find, lambda: sorted({*namespace, *namespace["__all__"]})
