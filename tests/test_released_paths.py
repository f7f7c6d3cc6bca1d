"""Every import path of the first release still leads to its module, and its names remain."""

import importlib
import inspect
import json
from pathlib import Path

import pytest

from dirac_core.moved import MOVED

# The public names of release 1.0, by module, each with its arguments.
RELEASED = json.loads((Path(__file__).parent / "data/names-1.0.json").read_text())


@pytest.mark.parametrize("old", MOVED)
def test_an_old_path_gives_the_moved_module(old):
    package = old.partition(".")[0]
    moved = importlib.import_module(f"{package}.{MOVED[old]}")
    assert importlib.import_module(old) is moved
    assert moved.__spec__.name == f"{package}.{MOVED[old]}"


@pytest.mark.parametrize("module", RELEASED)
def test_released_names_keep_their_arguments(module):
    for name, arguments in RELEASED[module].items():
        found = getattr(importlib.import_module(module), name)
        if not arguments:
            continue
        today = inspect.signature(found).parameters
        by_place = [key for key, p in today.items() if p.kind is p.POSITIONAL_OR_KEYWORD]
        assert set(arguments) <= today.keys(), name
        added = [p for k, p in today.items() if k not in arguments and p.kind is not p.VAR_KEYWORD]
        assert by_place[: len(arguments)] in (arguments, arguments[: len(by_place)]), name
        assert all(p.default is not p.empty for p in added), name
