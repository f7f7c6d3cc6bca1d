"""Runs the open view for one place on a page. Its methods belong to the loop of workers/loop.py."""

import asyncio
import logging
import time
from collections.abc import Callable, Coroutine, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from dirac_core import SettingsError

from ..messages.page import Delivery, Update
from ..messages.requests import Request
from ..views import FOR_SPECIALISTS, VIEWS
from ..views.common.own_potential import BUILT
from ..views.common.scene import in_page_words
from ..views.common.visit import Shown, open_visit
from ..views.running import scenes_of
from ..workers.pool import DEADLINE_SECONDS, DeadlineError
from ..workers.process import WorkerDiedError
from .controls import sidebar
from .downloads import deliver
from .fallback import stand_ins, with_true_controls, without_replaced_files
from .painter import Painter
from .solving_ahead import solve_ahead
from .state import State

_PATIENCE_SECONDS = 0.4  # a stream of changes lets a draw this young finish, or none ever would
# A scene that is ready by then takes the controls along, and the browser leaves the cores to the
# solver meanwhile. Another tab or a message must show sooner.
_FRAME_SECONDS, _URGENT_SECONDS = 0.3, 0.04
_PAUSE_SECONDS = 0.3  # after this, a held slider has paused, and the tables catch up
_SLOW_SECONDS = 2.0
_SLOW = (
    "Still solving: these settings are slow. Change any control to stop; one solve may take up to "
    f"{DEADLINE_SECONDS:g} s."
)
_UNEXPECTED = (
    "These settings ran into a fault in the program; the server's log has the details. "
    "Change a control, or press Reset."
)

log = logging.getLogger(__name__)


class Session:
    """At most one draw runs, and the last one is always of the latest settings."""

    def __init__(
        self, send: Callable[[Update | Delivery], None], *, tabs: bool, controls: bool
    ) -> None:
        self.painter = Painter(send)
        self._send, self._has_tabs, self._has_controls = send, tabs, controls
        self._state = State()
        self._messages: list[str] = []
        self._good: Mapping[str, Any] | None = None  # the last settings that could be solved
        self._received: dict[str, int] = {}  # by client
        self._tasks: dict[str, asyncio.Task[None]] = {}
        self._is_watched = self._is_busy = self._is_live = self._shows_progress = False
        self._was_refused = False  # the last change, at once, so that the settings are as before
        self._shows_stand_in = False  # the settings were taken, but could not be solved
        self._began = 0.0
        self._moved: str | None = None  # the slider that was last used

    def show(self, values: dict[str, Any], messages: list[str] | None = None) -> None:
        """Settings from Python, or from the address that the page was opened with."""
        if messages is None and values == self._state.values:
            return
        self._state, self._messages, self._moved = State(values), messages or [], None
        self._is_watched |= messages is not None  # solve while the browser fetches the page
        self._is_live = self._was_refused = False
        if self._is_watched:
            self._redraw(is_patient=True)

    def take(self, request: Request, change: tuple[dict[str, Any], list[str]] | None) -> None:
        """A request, with the settings and the messages that it led to if it changes any."""
        client = request.get("client", "")
        self._received[client] = request.get("number", 0)
        if request.get("leaving"):
            del self._received[client]
            if not self._received:
                self.stop()
            return
        if change is not None:
            is_unchanged = change[0] == self._state.values and "address" not in request
            self._was_refused = is_unchanged and bool(change[1])
            self._state, self._messages = State(change[0]), change[1]
            was_live, self._is_live = self._is_live, request.get("live", False)
            self._moved = next(iter(request.get("set", {})), None)
            self._is_watched = True
            self._redraw(is_patient=was_live and self._is_live)
            return
        if request.keys() & {"download", "slide", "mathjax"}:
            self._launch(f"request {client} {request.get('number')}", self._deliver(request))
        elif not self._is_watched:
            self._is_watched = True
            self._redraw(is_patient=False)
        self._paint()

    def stop(self) -> None:
        self._is_watched = False
        for task in self._tasks.values():
            task.cancel()
        self._tasks.clear()
        self._received.clear()

    def _launch(self, name: str, work: Coroutine[Any, Any, None]) -> None:
        if name in self._tasks:
            self._tasks[name].cancel()
        self._tasks = {other: task for other, task in self._tasks.items() if not task.done()}
        self._tasks[name] = asyncio.create_task(work)

    def _redraw(self, *, is_patient: bool) -> None:
        self.painter.release_files(self._state.values)
        self._good = self._good and without_replaced_files(self._good, self._state.values)
        running = self._tasks.get("draw") if self._is_busy else None
        self._is_busy = True
        self._launch("meanwhile", self._reassure())
        if running is None or not is_patient:
            self._start_drawing()
        else:
            self._launch("next", self._draw_after(running))

    def _start_drawing(self) -> None:
        waiting = self._tasks.pop("next", None)
        if waiting is not None and waiting is not asyncio.current_task():
            waiting.cancel()
        self._began, self._shows_progress = time.monotonic(), False
        self._launch("draw", self._draw(self._state))

    async def _draw_after(self, running: "asyncio.Task[None]") -> None:
        await asyncio.wait([running], timeout=self._began + _PATIENCE_SECONDS - time.monotonic())
        self._start_drawing()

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
            message = in_page_words(message) if isinstance(error, DeadlineError) else message
            self._messages = list(dict.fromkeys([*self._messages, message]))

    async def _last_scene(self, values: Mapping[str, Any], *, stands_in: bool) -> Shown | None:
        """Paints the scenes on the way to it. None after a failure."""
        shown = None
        with self._reporting():
            async for shown in scenes_of(open_visit(values, "drag" if self._is_live else "quick")):
                self._shows_stand_in = stands_in
                if shown.scene.is_partial:
                    self._shows_progress = True
                    self._paint(shown)
            return shown
        return None

    async def _draw(self, state: State) -> None:
        values = state.values
        shown = await self._last_scene(values, stands_in=False)
        if shown is None and state is not self._state:
            self._messages = []  # about settings that are already gone
            return
        if shown is None:
            self._shows_stand_in = True
            for other in stand_ins(state, self._good):
                shown = shown or await self._last_scene(other, stands_in=True)
        if shown is not None and VIEWS[values["view"]].uses_controls:
            self._good = shown.values
        self._is_busy = state is not self._state
        self._paint(shown)
        if not self._is_busy:
            self._launch("meanwhile", self._use_the_pause())

    async def _reassure(self) -> None:
        shown, values = self.painter.shown(), self._state.values
        is_urgent = self._messages or shown is None or shown.values["view"] != values["view"]
        await asyncio.sleep(_URGENT_SECONDS if is_urgent else _FRAME_SECONDS)
        self._paint()
        await asyncio.sleep(_SLOW_SECONDS)
        if not self._shows_progress:
            self._paint(notice=_SLOW)

    async def _use_the_pause(self) -> None:
        await asyncio.sleep(_PAUSE_SECONDS)
        if self._is_live:
            self.painter.paint({})  # the tables that were held back
        await solve_ahead(self._state.values, self._moved or "")

    async def _deliver(self, request: Request) -> None:
        before = self._messages
        with self._reporting():
            delivery = await deliver(request, self.painter.shown(request.get("scene")))
            self._send({**delivery, "to": request.get("client", "")})
        if self._messages is not before:
            self._paint()

    def _paint(self, shown: Shown | None = None, notice: str = "") -> None:
        values = self._state.values
        if shown is not None and self._shows_stand_in:
            shown = with_true_controls(shown, values)
        has_controls = self._has_controls and VIEWS[values["view"]].uses_controls
        if latest := shown or self.painter.shown():  # for how a table was read
            values = values | {BUILT: latest.values.get(BUILT)}

        def update() -> Update:
            return {
                "frame": {
                    "tabs": {k: view.label for k, view in VIEWS.items()}
                    if self._has_tabs
                    else None,
                    "folded": FOR_SPECIALISTS,
                    "view": values["view"],
                    "theme": values["theme"],
                    "query": self._state.query(),
                    "messages": self._messages,
                    "outdated": self._was_refused or self._shows_stand_in,
                    "notice": notice,
                    "busy": self._is_busy,
                    "live": self._is_live,
                    "received": dict(self._received),
                },
                "controls": sidebar(values) if has_controls else None,
            }

        with self._reporting():
            return self.painter.paint(update(), shown, is_live=self._is_live)
        self.painter.paint(update())
