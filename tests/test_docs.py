"""What the manual and the docstrings show is what the code does."""

import asyncio
import doctest
import importlib
import inspect
import pkgutil
import re
from pathlib import Path

import dirac_clouds
import pytest
from dirac_clouds import lessons, plots

import dirac_core
from dirac_core import export, studies
from dirac_core.potentials.nuclei import NUCLEI
from dirac_core.settings import parsing

from .page.scenes import visit

ROOT = Path(__file__).parents[1]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
pytestmark = pytest.mark.filterwarnings("ignore::dirac_core.AccuracyWarning")


def module_of(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    return ".".join(parts).replace("components", "dirac_clouds", 1).removesuffix(".__init__")


WITH_EXAMPLES = [
    module_of(path)
    for folder in ("dirac_core", "components")
    for path in sorted((ROOT / folder).rglob("*.py"))
    if ">>> " in path.read_text("utf-8")
]


def python_blocks(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_the_examples_in_docstrings(module):
    assert doctest.testmod(importlib.import_module(module), optionflags=FLAGS).failed == 0


def test_the_tutorial():
    tutorial = str(ROOT / "docs/tutorial.md")
    outcome = doctest.testfile(tutorial, False, optionflags=FLAGS, encoding="utf-8")
    assert (outcome.failed, outcome.attempted > 20) == (0, True)


@pytest.mark.parametrize("page", [*filter(python_blocks, PAGES)], ids=lambda page: page.name)
def test_the_python_of_a_page_runs(page):
    exec(compile("\n".join(python_blocks(page)), page.name, "exec"), {})


def test_each_recipe_for_contributors_runs_by_itself(monkeypatch):
    monkeypatch.setitem(NUCLEI, "shell", None)  # so that the recipe's row is removed afterwards
    made = {}
    for block in python_blocks(ROOT / "CONTRIBUTING.md"):
        exec(block, own := {})
        made |= own

    async def first_scene():
        return await anext(made["VIEW"].scenes(visit(n=100, levels=2)))

    assert len(asyncio.run(first_scene()).plots[0].to_dataframe()) == 2


def test_the_map_of_the_papers_equations_names_what_exists():
    rows = re.findall(
        r"^\| \(\d.*`([\w.]+)` \|$", (ROOT / "docs/method.md").read_text("utf-8"), re.M
    )
    assert len(rows) >= 8
    for name in rows:
        assert pkgutil.resolve_name(f"dirac_core.{name}")


def what_users_call():
    named = [getattr(dirac_core, name) for name in dirac_core.__all__] + [dirac_clouds.Dashboard]
    for module in (export, parsing):
        own = inspect.getmembers(module, inspect.isfunction)
        named += [f for name, f in own if f.__module__ == module.__name__ and name[0] != "_"]
    for each in named:
        is_made_by_us = each in (dirac_core.Result, dirac_core.Audit, dirac_core.SpectralSum)
        if not (is_made_by_us or (inspect.isclass(each) and issubclass(each, Exception))):
            yield each
        for owner in inspect.getmro(each) if inspect.isclass(each) else ():
            for name in vars(owner) if owner.__module__.startswith("dirac_") else ():
                if (
                    name[0] != "_"
                    and inspect.isroutine(member := getattr(each, name, None))
                    and callable(member)
                ):
                    yield member
    for package in (studies, plots, lessons):
        yield from filter(callable, (getattr(package, name) for name in package.__all__))
    yield from (plots.Chart.element, plots.Chart.figure, plots.Chart.to_dataframe)


@pytest.mark.parametrize(
    "called", [*dict.fromkeys(what_users_call())], ids=lambda f: f.__qualname__
)
def test_what_users_call_documents_each_parameter_and_has_an_example(called):
    text = inspect.getdoc(called) or ""
    described = ", ".join(re.findall(r"^(\S.*?)(?: : .*)?\n    \S", text, re.M))
    for name in inspect.signature(called).parameters.keys() - {"self"}:
        assert re.search(rf"\b{name}\b", described), f"{name} is not among its Parameters"
    assert "\n>>> " in text
    assert "numpy._typing" not in str(inspect.signature(called)), "help() would be unreadable"
    if not inspect.isclass(called) and inspect.signature(called).return_annotation is not None:
        assert "Returns\n---" in text
