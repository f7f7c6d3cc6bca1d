"""Every import path of the first release still leads to its module."""

import importlib

import pytest

from dirac_core.moved import MOVED


@pytest.mark.parametrize("old", MOVED)
def test_an_old_path_gives_the_moved_module(old):
    package = old.partition(".")[0]
    moved = importlib.import_module(f"{package}.{MOVED[old]}")
    assert importlib.import_module(old) is moved
    assert moved.__spec__.name == f"{package}.{MOVED[old]}"
