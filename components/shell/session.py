"""One open page: takes its messages, runs its view, and paints what comes back."""

import asyncio
import json
import logging
from collections.abc import Callable, Coroutine, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from itertools import zip_longest
from typing import Any

import panel as pn
from bokeh.document import Document
from panel.io.state import set_curdoc

from dirac_core import SettingsError

from ..lessons.prose import to_html
from ..plots.chart import Changes
from ..plots.palette import THEMES
from ..views import VIEWS
from ..views.scene import Scene, request
from ..views.visit import Visit
from ..workers import Workers
from ..workers.process import WorkerDiedError
from .bridge import Bridge
from .controls import sidebar
from .downloads import download, export_menu, slide
from .slots import Slot
from .state import COMPARED, State

SLOTS = 4
_UNEXPECTED = (
    "These settings ran into a fault in the program; the server's log has the details. "
    "Change a control, or press Reset."
)

log = logging.getLogger(__name__)


class Session:
    """At most one view task runs. A change cancels it and starts another from the new settings,
    so the page always ends on the latest ones."""

    def __init__(
        self, document: Document, workers: Workers, query: Iterable[tuple[str, str]]
    ) -> None:
        self.bridge = Bridge(self.receive)
        self.slots = [Slot(self._change) for _ in range(SLOTS)]
        self.prose = pn.pane.HTML(disable_math=False, sizing_mode="stretch_width", margin=0)
        self._document, self._workers = document, workers
        self._state = State()
        self._messages = self._state.apply(query)
        self._good: dict[str, Any] | None = None  # the settings of the scene in sight
        self._received = 0  # of the browser's messages; echoed, so that it knows what is answered
        self._busy = True
        self._tasks: dict[str, asyncio.Task[None]] = {}
        self._unpainted: tuple[Scene, Mapping[str, Any]] | None = None
        self._waiting: list[Callable[[], None]] | None = []  # for `connect`
        self._show_frame()

    def start(self) -> None:
        self._busy = True
        self._launch("view", self._run_view())

    def stop(self) -> None:
        for task in self._tasks.values():
            task.cancel()

    def receive(self, message: dict[str, Any]) -> None:
        self._received = message.get("number", self._received)
        if "download" in message:
            self._launch("download", self._send_download(str(message["download"])))
        elif "slide" in message:
            if (plot := self.slots[int(message["slide"]) % SLOTS].plot) is not None:
                has_settings = self._good and VIEWS[self._state.values["view"]].uses_controls
                self.bridge.send(
                    slide(plot, self._visit(self._good or {}) if has_settings else None)
                )
        elif "leaving" in message:
            self.stop()
        else:
            if "pin" in message and self._good is not None:
                kept = {name: self._good[name] for name in COMPARED}
                self._state.pinned = kept if message["pin"] else None
            texts = ((str(key), str(text)) for key, text in dict(message.get("set", {})).items())
            self._messages = self._state.apply(texts, reset=bool(message.get("reset")))
            self.start()
        self._when_locked(self._show_frame)

    def _change(self, changes: Changes) -> None:
        self.receive(request(changes))

    def _visit(self, values: Mapping[str, Any]) -> Visit:
        return Visit(values, self._workers, self._state.pinned)

    def _launch(self, name: str, work: Coroutine[Any, Any, None]) -> None:
        if name in self._tasks:
            self._tasks[name].cancel()
        self._tasks[name] = asyncio.create_task(work)

    def connect(self) -> None:
        """Call once the page has loaded. Panel loses changes that are made while it loads."""
        waiting, self._waiting = self._waiting or [], None
        for action in waiting:
            self._when_locked(action)

    def _when_locked(self, action: Callable[[], None]) -> None:
        """Bokeh's models may only change under the document's lock; changes go out as one."""

        def run() -> None:
            with set_curdoc(self._document), pn.io.hold():
                action()

        if self._waiting is None:
            self._document.add_next_tick_callback(run)
        elif action not in self._waiting:
            self._waiting.append(action)

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        """Turn a failure into a message on the page."""
        try:
            yield
        except Exception as error:
            is_expected = isinstance(error, SettingsError | WorkerDiedError)
            if not is_expected:
                log.exception("Failed on ?%s", self._state.query())
            message = str(error) if is_expected else _UNEXPECTED
            self._messages = list(dict.fromkeys([*self._messages, message]))

    async def _draw(self, values: Mapping[str, Any]) -> None:
        async for scene in VIEWS[values["view"]].scenes(self._visit(values)):
            self._unpainted = scene, values
            if scene.is_partial:
                self._when_locked(self._paint)

    async def _run_view(self) -> None:
        values, drawn = self._state.values, False
        with self._reporting():
            await self._draw(values)
            drawn = True
        if not drawn:
            # Still follow the tabs and the theme, with the last settings that could be solved.
            good = self._good or self._state.fallback()
            with self._reporting():
                await self._draw(values | {name: good[name] for name in COMPARED})
        self._busy = False
        self._when_locked(self._paint)

    async def _send_download(self, name: str) -> None:
        with self._reporting():
            message = await download(self._visit(self._good or self._state.values), name)
            self._when_locked(lambda: self.bridge.send(message))
        self._when_locked(self._show_frame)

    def _paint(self) -> None:
        unpainted, self._unpainted = self._unpainted, None
        if unpainted is not None:
            with self._reporting():
                self._show_scene(*unpainted)
        self._show_frame()

    def _show_scene(self, scene: Scene, values: Mapping[str, Any]) -> None:
        # The text first: it uncovers the slots, and a figure needs its size when it is drawn.
        self.bridge.scene = json.dumps(scene.as_json() | {"view": values["view"]}, allow_nan=False)
        theme, with_cursor = THEMES[values["theme"]], scene.player is not None
        pairs = list(zip_longest(self.slots, scene.plots))
        is_new = not all(slot.fits(plot, theme, with_cursor) for slot, plot in pairs)
        # Bokeh walks all of its models after each new figure; frozen, it does so once.
        with self._document.models.freeze() if is_new else nullcontext():
            for slot, plot in pairs:
                slot.show(plot, theme, with_cursor)
        self.prose.object = to_html(scene.prose)
        if not scene.is_partial and VIEWS[values["view"]].uses_controls:
            self._good = dict(values)

    def _show_frame(self) -> None:
        values = self._state.values
        self.bridge.frame = json.dumps(
            {
                "tabs": {name: view.label for name, view in VIEWS.items()},
                "view": values["view"],
                "theme": values["theme"],
                "controls": sidebar(values) if VIEWS[values["view"]].uses_controls else None,
                "exports": export_menu(),
                "query": self._state.query(),
                "messages": self._messages,
                "busy": self._busy or self._unpainted is not None,
                "received": self._received,
            }
        )
