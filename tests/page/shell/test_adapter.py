"""Panel's and Bokeh's private API: used in one module only, and still where that expects it."""

import ast
import inspect
import json
import re
import threading
from pathlib import Path

import panel as pn
import pytest
from bokeh.document import Document
from bokeh.protocol import Protocol
from bokeh.protocol.receiver import Receiver
from panel.custom import JSComponent
from panel.io import notebook
from pyviz_comms import Comm, JupyterComm

from components.shell import adapter
from tests.support.server import wait_until

MOVED = "An upgrade has moved this. Mend components/shell/adapter.py."
PACKAGE = Path(adapter.__file__).parents[1]
USES_PANEL = re.compile(r"^(from|import) (panel|bokeh|\S*adapter)", re.MULTILINE)
OVERRIDDEN = [
    name
    for name, member in vars(adapter.TextComponent).items()
    if re.match("_[a-z]", name) and inspect.isfunction(member)
]


class Plain(adapter.TextComponent):
    _esm = "export function render() {}"

    def __init__(self):
        super().__init__()
        self.heard = []

    def on_text(self, text):
        self.heard.append(text)

    def on_unseen(self):
        self.heard.append("unseen")


class KernelComm(Comm):
    """Open, and it keeps the parts that it is sent."""

    def __init__(self, on_part=lambda: None):
        super().__init__()
        self._comm, self.parts, self.on_part = object(), [], on_part

    def send(self, data=None, **_):
        self.parts.append(data)
        self.on_part()


def messages_in(parts):
    """As Bokeh reads them. It refuses parts that are out of order."""
    receiver = Receiver(Protocol())
    read = (receiver.consume(part) for part in parts)
    return [message for each in read if (message := finished(each))]


def finished(coroutine):
    with pytest.raises(StopIteration) as stop:
        coroutine.send(None)
    return stop.value.value


def test_no_other_module_touches_what_is_private_to_panel_or_bokeh():
    inherited = {name for name in dir(JSComponent) if re.match("_[a-z]", name)}
    private = inherited | {"_tornado", "_views", "_loaded", "_comm"}
    users = set()
    for path in PACKAGE.rglob("*.py"):
        tree = ast.parse(text := path.read_text("utf-8"))
        names = {node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)}
        names |= {node.name for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)}
        if names & private and USES_PANEL.search(text):
            users.add(path.relative_to(PACKAGE).as_posix())
    assert users == {"shell/adapter.py"}


@pytest.mark.parametrize("name", OVERRIDDEN)
def test_each_method_that_is_overridden_is_still_there(name):
    assert hasattr(JSComponent, name), f"JSComponent.{name}: {MOVED}"
    ours, theirs = (inspect.signature(getattr(c, name)) for c in (Plain, JSComponent))
    assert len(ours.parameters) == len(theirs.parameters), f"{name}{theirs}: {MOVED}"


def test_the_other_private_names_are_still_there():
    assert isinstance(pn.extension._loaded, bool), MOVED
    assert "send" in notebook.push.__code__.co_names, f"push no longer calls send. {MOVED}"
    assert "_on_open" in JupyterComm.init.__code__.co_names, MOVED
    for name in ("bokeh.min.js", "bokeh-mathjax.min.js", "panel.min.js"):
        assert adapter.bundle_path(name).is_file(), f"{name}: {MOVED}"


def test_text_goes_both_ways_and_the_end_is_noticed():
    component, comm = Plain(), KernelComm()
    model = component.get_root(document := Document(), comm)
    document.add_root(model)
    assert model.bundle, f"The script would be compiled as TypeScript. {MOVED}"
    component.send_text("out")
    ((event,),) = [message.content["events"] for message in messages_in(comm.parts)]
    values = dict(event["msg_data"]["values"]["entries"])
    assert values == {"model": {"id": model.id}, "data": "out"}, MOVED
    values = {"model": {"id": model.id}, "data": "in"}
    event["msg_data"] = {"type": "event", "name": "data_event", "values": values}
    document.apply_json_patch(json.loads(json.dumps({"events": [event]})))
    component._cleanup(model)
    assert component.heard == ["in", "unseen"], MOVED


def test_our_message_never_comes_between_the_parts_of_the_kernels():
    component, text = Plain(), pn.pane.Str("before")
    ours = threading.Thread(target=component.send_text, args=["ours"])

    def interrupt():
        if len(comm.parts) == 1:
            ours.start()
            ours.join(0.2)  # it would be done by then, if nothing held it back

    comm, document = KernelComm(interrupt), Document()
    notebook.add_to_doc(pn.Column(text, component).get_root(document, comm), document, hold=True)
    text.object = "after"
    ours.join()
    kinds = [message.content["events"][0]["kind"] for message in messages_in(comm.parts)]
    assert kinds == ["ModelChanged", "MessageSent"]


@pytest.mark.parametrize("speaks", [True, False])
def test_changes_wait_until_the_output_is_drawn_but_not_for_ever(monkeypatch, speaks):
    monkeypatch.setattr(adapter, "_DRAWING_SECONDS", 60 if speaks else 0.05)
    component, text = Plain(), pn.pane.Str("before")
    comm, document = KernelComm(), Document()
    notebook.add_to_doc(pn.Column(text, component).get_root(document, comm), document, hold=True)
    with adapter._SENDING:  # so the time cannot run out meanwhile
        comm._on_open({})
        text.object = "first"
        text.object = "second"
        assert comm.parts == []
    if speaks:
        component._comm_event(document, None)
    wait_until(lambda: len(comm.parts) == 6, 10)
    first, second = (message.content["events"][0]["new"] for message in messages_in(comm.parts))
    assert "first" in first
    assert "second" in second
