"""What a page holds and shows after a refusal, and what it leaves behind. No browser is needed."""

import base64
import gc
import json
import weakref

import numpy as np
import pytest

from components import Dashboard
from components.plots.chart import Axis, Chart, Line
from components.plots.rendering.browser_columns import chart_message
from components.plots.rendering.slides import slide_json
from components.shell.upload_parts import Receiver
from components.views.common.uploads import Upload
from components.workers import WORKERS, Job
from components.workers.loop import wait_for
from dirac_core import Tabulated
from tests.support.server import wait_until

LEVELS, PDF = b"-0.5\n-0.125\n-0.05556", b"%PDF-1.7\0\1\2"
WELL = "\n".join(f"{r} {-4.321 * np.exp(-r)}" for r in np.linspace(0, 20, 237)).encode()


def part(key, name, data, start=0, end=None):
    text = base64.b64encode(data[start:end]).decode()
    return {"key": key, "name": name, "size": len(data), "start": start, "base64": text}


class Page:
    """Stands in for the scripts."""

    def __init__(self, **settings):
        self.board, self.sent = Dashboard(Z=1, kappa=-1, n=60, levels=2, **settings), 0
        self.bridge, self.shown = self.board.__panel__(), {}
        self.bridge.send_text = lambda text, shown=self.shown: shown.update(json.loads(text))
        self.send(hello=True)

    def send(self, **request):
        self.sent += 1
        self.bridge.on_text(json.dumps({**request, "number": self.sent}))
        answered = {"received": {"": self.sent}, "busy": False}.items()
        wait_until(lambda: self.shown.get("frame", {}).items() >= answered)
        return self.shown["frame"]

    def give(self, key, name, data):
        return self.send(upload=part(key, name, data))

    def field(self, key):
        return next(field for field in self.shown["scene"]["toolbar"] if field["key"] == key)


def test_a_refused_file_is_named_until_it_is_removed_and_no_verdict_stays():
    page = Page(view="audit")
    page.give("output", "good.txt", LEVELS)
    assert page.shown["tables"]
    good = weakref.ref(page.board.output)
    page.give("output", "paper.pdf", PDF)
    for changes in ({}, {"Z": "2"}, {"view": "compare"}, {"view": "audit"}):
        frame = page.send(set=changes)
        if frame["view"] == "audit":
            assert "paper.pdf" in frame["messages"][0]
            assert (page.field("output")["name"], page.shown["tables"]) == ("paper.pdf", [])
            assert f"(Z = {page.board.Z})" in page.shown["scene"]["headline"]
    gc.collect()
    assert good() is None
    frame = page.send(set={"output": ""})
    assert (frame["messages"], page.field("output")["name"]) == ([], "")


def test_a_refused_reading_keeps_the_verdict_as_an_old_one_and_can_be_mended():
    page = Page(view="audit", conventions="columns")
    page.give("output", "good.txt", LEVELS)
    assert page.send(set={"output_use": "energies=9"})["outdated"]
    assert page.field("output_use")["value"] == "energies=9"
    assert not page.send(set={"output_use": ""})["outdated"]


def test_after_any_refusal_the_result_is_marked_and_the_toolbar_follows_the_settings():
    page = Page()
    for refused in (
        {"set": {"nu": "abc"}},
        {"upload": part("table", "empty.dat", b"")},
        {"upload": part("table", "paper.pdf", PDF)},
        {"set": {"Z": "150"}},
    ):
        assert page.send(**refused)["outdated"], refused
        assert not page.send(set={"Z": "1", "table": ""})["outdated"]
    assert not page.send(address="Z=1&kappa=-1&n=60&levels=2&unknown=1")["outdated"]

    page.send(set={"Z": "150", "n": "70", "left": "dkb", "pin": "Z:2"})
    assert (page.field("left")["value"], page.field("pin")["label"]) == ("dkb", "Unpin")
    assert page.send(**page.field("Right")["messages"]["FEM"])["outdated"]
    assert (page.field("Right")["value"], page.board.basis, page.board.n) == ("FEM", "fem", 70)


def test_a_table_is_held_once_and_goes_with_its_page():
    def copies():
        gc.collect()
        return sum(type(each) is Tabulated and each.r.size == 237 for each in gc.get_objects())

    page = Page()
    page.give("table", "well.dat", WELL)
    page.send(set={"view": "basis"})
    page.send(set={"view": "compare"})
    assert copies() == 1
    computed = WORKERS.computed
    assert page.send(set={"units": "eV"})["messages"] == []
    assert WORKERS.computed == computed
    page.bridge.on_unseen()
    del page
    wait_until(lambda: copies() == 0, 20)
    in_a_worker = "__import__('dirac_core.cache').cache._CACHE.bytes_held"
    assert wait_for(WORKERS.run(Job(eval, (in_a_worker,), is_private=True))) == 0


def test_two_fields_can_take_their_files_at_once():
    receiver = Receiver()
    for key in ("table", "output"):
        assert receiver.take(part(key, key, LEVELS, end=5)) is None
    for key in ("table", "output"):
        assert receiver.take(part(key, key, LEVELS, start=5)) == Upload.of(key, LEVELS)


@pytest.mark.parametrize(("size", "lane"), [(2**20, "quick"), (2**20 + 1, "file")])
def test_only_a_large_file_queues_with_the_large_ones(size, lane):
    assert Upload.of("mine", bytes(size)).lane("quick") == lane


def test_a_file_name_stays_text_in_a_slide():
    name = r"$$x^2$$ \(y\).txt"
    chart = Chart(name, Axis("x"), Axis("y"), [Line([0, 1], [0, 1])])
    (figure,) = json.loads(slide_json(json.dumps(chart_message(chart)), name))["doc"]["roots"]
    for title in (figure["attributes"]["title"], figure["attributes"]["below"][-1]):
        text = title["attributes"]["text"]
        assert (text["name"], text["attributes"]["text"]) == ("PlainText", name)
