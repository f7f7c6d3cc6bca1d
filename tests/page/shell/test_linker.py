"""The scripts as ES modules: who may import what, and how they are joined."""

import re

import pytest

from components.shell.assets import FOLDERS, STATIC
from components.shell.linker import LinkError, link

ENTRIES = [STATIC / "page/dashboard.js", STATIC.parents[1] / "course/start.js"]
MODULES = sorted(STATIC.rglob("*.js"))


def test_every_module_links_and_is_used():
    script = "".join(map(link, ENTRIES))
    linked = set(re.findall(r'^\$modules\["(.+)"\] =', script, re.MULTILINE))
    assert linked == {"course/start.js", *(path.relative_to(STATIC).as_posix() for path in MODULES)}


def test_every_file_lies_in_a_listed_folder():
    folders = {path.parent for path in STATIC.rglob("*") if path.suffix in (".js", ".css")}
    assert folders == {STATIC / name for name in FOLDERS}


def test_a_folder_imports_only_from_those_before_it():
    crossings = {
        (path.parent.name, folder)
        for path in MODULES
        for folder in re.findall(r'from "\.\./(\w+)/', path.read_text("utf-8"))
    }
    assert ("page", "plot") in crossings
    assert [pair for pair in crossings if FOLDERS.index(pair[0]) < FOLDERS.index(pair[1])] == []


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ('import {hidden} from "./other.js"', "hidden, which other.js does not export"),
        ('import {shown} from "./absent.js"', "absent.js, which does not exist"),
        ('import {again} from "./main.js"', "Circular import: main.js → main.js"),
        ('import * as other from "./other.js"', "use a form"),
        ("export let changing = 1", "use a form"),
        ("export default 1", "use a form"),
    ],
)
def test_a_wrong_import_or_export_is_refused(tmp_path, line, complaint):
    (tmp_path / "other.js").write_text("const hidden = 1\nexport const shown = 2\n")
    (tmp_path / "main.js").write_text(f"{line}\n")
    with pytest.raises(LinkError, match=complaint):
        link(tmp_path / "main.js")
