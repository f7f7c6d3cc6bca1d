"""One place where a dashboard is drawn: joins its settings, a Bridge and a Session."""

import threading
from collections.abc import Callable, Mapping
from typing import Any
from urllib.parse import parse_qsl

from dirac_core import SettingsError

from ..messages.requests import Action, Request
from ..views.common.scene import request as action_of
from ..workers import WORKERS
from ..workers.loop import call_soon, wait_for
from .bridge import Bridge
from .line import Line
from .saved_page import saved_view
from .session import Session
from .state import DEFAULTS, State
from .upload_parts import Receiver


class Screen:
    """`read` and `write` reach the dashboard's settings. `own` are this screen's alone, such as
    the view of one that is shown by itself."""

    def __init__(
        self,
        read: Callable[[], dict[str, Any]],
        write: Callable[[dict[str, Any]], object],
        own: Mapping[str, Any],
        *,
        controls: bool,
        **options: Any,
    ) -> None:
        self._read, self._write, self._own = read, write, dict(own)
        self._parts = {"tabs": not own, "controls": controls}
        self._reading = threading.Lock()
        self._files = Receiver()
        self.bridge = Bridge(self._receive, self._stop, self._save, **options)
        # Neither of these refers to the screen, so work that is under way keeps no page alive.
        self._line = Line(self.bridge.sender(), lambda: session.painter.whole())
        self._session = session = Session(self._line.send, **self._parts)
        call_soon(WORKERS.warm_up)
        self.follow()

    def follow(self, messages: list[str] | None = None) -> None:
        """Redraw from the settings. With messages, even none, start before anyone looks."""
        with self._reading:  # else of two threads, the one that read first might be drawn last
            call_soon(self._session.show, self._read() | self._own, messages)

    def _stop(self) -> None:
        self._files = Receiver()
        call_soon(self._session.stop)
        call_soon(self._line.forget_clients)

    def _save(self) -> str:
        return wait_for(saved_view(self._read() | self._own, **self._parts))

    def _receive(self, text: object) -> None:
        self._line.receive(text, self._take)

    def _action(self, request: Request) -> Action:
        if "click" not in request:
            return request
        click, shown = request["click"], self._session.painter.shown(request.get("scene"))
        charts = dict(enumerate(shown.scene.plots)) if shown else {}
        on_click = charts[click["card"]].on_click if click["card"] in charts else None
        return action_of(on_click(click["x"], click["y"])) if on_click else {}

    def _apply(self, request: Request, state: State) -> list[str] | None:
        """The messages about a change, or None if the request is no change."""
        if "address" in request:
            state.values = state.values | DEFAULTS
            texts = parse_qsl(request["address"], keep_blank_values=True)
            return state.apply(texts, in_address=True, held=self._files.latest.values())
        if "upload" in request:
            try:
                upload = self._files.take(request["upload"])
            except SettingsError as refusal:
                return [str(refusal)]
            return state.receive(request["upload"]["key"], upload) if upload else None
        action = self._action(request)
        if action.keys() & {"set", "reset"}:
            return state.apply(action.get("set", {}).items(), reset=action.get("reset", False))
        return None

    def _take(self, request: Request) -> None:
        """In the host's thread, where widgets that are linked to the settings may change."""
        before = self._read() | self._own
        state = State(before)
        if (messages := self._apply(request, state)) is None:
            return call_soon(self._session.take, request, None)
        values = state.values
        changed = {name: values[name] for name in DEFAULTS if values[name] != before[name]}
        self._own |= {name: changed.pop(name) for name in self._own if name in changed}
        call_soon(self._session.take, request, (values, messages))
        try:
            self._write(changed)
        finally:
            self.follow()  # Python may have changed a setting meanwhile, or refused this one
