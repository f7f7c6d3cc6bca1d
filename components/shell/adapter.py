"""All that the Python side uses of Panel's and Bokeh's private API.

None of it is promised to stay: tests/page/shell/test_adapter.py says what an upgrade has moved.
static/host/ does the same for the scripts.
"""

import hashlib
import sys
import threading
import traceback
from functools import partial
from pathlib import Path
from typing import Any

import panel as pn
from bokeh.application.handlers import Handler
from bokeh.core.serialization import Serializer
from bokeh.document import Document
from bokeh.document.events import MessageSentEvent
from bokeh.protocol.messages.patch_doc import patch_doc
from bokeh.server.views.ws import WSHandler
from bokeh.util.paths import static_path
from panel.custom import JSComponent
from panel.io import notebook
from panel.io.resources import DIST_DIR
from panel.io.save import save
from panel.io.state import set_curdoc
from panel.models.esm import ESMEvent

_SENDING = threading.RLock()
_panels_send = notebook.send
_HELD: dict[Any, list[Any]] = {}  # messages, by the comm of an output that is not yet drawn
# A hold ends by itself, since a dashboard in a closed card is not drawn, and so never speaks.
_DRAWING_SECONDS = 10.0


def bundle_path(name: str) -> Path:
    """One of Bokeh's or Panel's installed scripts, such as bokeh-mathjax.min.js."""
    return DIST_DIR / name if name.startswith("panel") else static_path() / "js" / name


def add_handler(server: Any, handler: Handler) -> None:
    """To the one application of a server from `panel.io.server.get_server`."""
    server._tornado.applications["/"].application.add(handler)


def send_without_delay() -> None:
    """For a process that is our server. Bokeh writes a message in three parts, and TCP would hold
    the last back until the browser has acknowledged the first, which can take 40 ms."""
    opened = WSHandler.open

    def open_undelayed(socket: WSHandler) -> None:
        socket.set_nodelay(True)
        opened(socket)

    WSHandler.open = open_undelayed  # type: ignore[method-assign]


def load_into_notebook() -> None:
    """A notebook that has not loaded Panel's scripts gets them, with no download."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    is_served = pn.state.curdoc is not None and pn.state.curdoc.session_context is not None
    if hasattr(shell, "kernel") and not is_served and not pn.extension._loaded:
        pn.extension(inline=True)


def _send_undivided(comm: Any, message: Any) -> None:
    """Stands in for Panel's `send`. In a notebook one message is three or more parts, and if two
    threads mix theirs the browser loses both."""
    with _SENDING:
        if comm in _HELD:
            _HELD[comm].append(message)
        else:
            _panels_send(comm, message)


def _hold(comm: Any) -> None:
    """Panel's script opens an output's comm, and then drops what arrives until it has drawn the
    output. After "Run all", the widgets beside a dashboard would miss the next cell's changes."""
    with _SENDING:
        _HELD.setdefault(comm, [])
    timer = threading.Timer(_DRAWING_SECONDS, _release, [comm])
    timer.daemon = True
    timer.start()


def _release(comm: Any) -> None:
    with _SENDING:
        for message in _HELD.pop(comm, []):
            _panels_send(comm, message)


def _patch(document: Document, event: ESMEvent) -> patch_doc:
    """Not through the document's own queue of changes, which is the kernel's thread's."""
    sent = MessageSentEvent(document, "bokeh_event", event)
    content = {"events": Serializer(references={event.model}).encode([sent])}  # type: ignore[arg-type]
    return patch_doc(patch_doc.create_header(), {}, content)  # type: ignore[arg-type]


def _is_being_saved() -> bool:
    """Panel does not tell a component, and renders a template for a file as for an ipywidget."""
    callers = (frame.f_code for frame, _ in traceback.walk_stack(None))
    return bool(pn.config.embed) or any(code is save.__code__ for code in callers)


class TextComponent(JSComponent):
    """A component that exchanges text with its script. Subclasses fill in the three hooks."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)  # type: ignore[no-untyped-call]
        self._live_roots: set[str] = set()

    def on_text(self, text: object) -> None:
        """What the script sent, in the host's thread."""
        raise NotImplementedError

    def on_unseen(self) -> None:
        """The last place that showed it has gone."""
        raise NotImplementedError

    def saved_properties(self) -> dict[str, Any]:
        """Values for its parameters in a page that is being saved."""
        raise NotImplementedError

    def send_text(self, text: str) -> None:
        """From any thread, to every place that shows it."""
        for root, (model, _) in self._models.copy().items():
            if root not in self._live_roots or (place := pn.state._views.get(root)) is None:
                continue
            event, (_, _, document, comm) = ESMEvent(model=model, data=text), place
            if comm is not None:
                if comm._comm is not None:  # else its page has not opened it yet
                    _send_undivided(comm, _patch(document, event))
            elif document.session_context is not None:
                document.add_next_tick_callback(partial(document.callbacks.send_event, event))
            else:
                document.callbacks.send_event(event)

    def _get_model(
        self, doc: Document, root: Any = None, parent: Any = None, comm: Any = None
    ) -> Any:
        model: Any = super()._get_model(doc, root, parent, comm)
        if _is_being_saved():
            model.data._callbacks = {}  # or these would come back, and be in every later page
            model.data.update(**self.saved_properties())
            return model
        self._live_roots.add((root or model).ref["id"])
        if comm is not None:
            notebook.send = _send_undivided  # type: ignore[assignment]
            comm._on_open = lambda _: _hold(comm)
        return model

    def _get_properties(self, doc: Document | None) -> dict[str, Any]:
        properties = super()._get_properties(doc)
        # Naming a bundle spares the browser from compiling plain JavaScript as TypeScript.
        properties["bundle"] = hashlib.sha256(str(self._esm).encode()).hexdigest()
        return properties

    def _process_param_change(self, params: dict[str, Any]) -> dict[str, Any]:
        properties = super()._process_param_change(params)  # type: ignore[no-untyped-call]
        if "stylesheets" in properties:
            # Panel links its spinner's sheet, from a CDN whenever a session had to be made anew.
            properties["stylesheets"] = [s for s in properties["stylesheets"] if isinstance(s, str)]
        return dict(properties)

    def _server_event(self, doc: Document, event: Any) -> None:
        """Panel would hand requests to its thread pool, which does not keep their order."""
        with set_curdoc(doc):
            self.on_text(getattr(event, "data", None))

    def _comm_event(self, doc: Document, event: Any) -> None:
        for _, _, document, comm in pn.state._views.copy().values():
            if document is doc:  # its script speaks, so it has been drawn
                _release(comm)
        self._server_event(doc, event)

    def _cleanup(self, root: Any = None) -> None:
        super()._cleanup(root)
        self._live_roots &= self._models.keys()
        if not self._live_roots:
            self.on_unseen()
