"""One place where a dashboard is drawn: joins its settings, a Bridge and a Session."""

from collections.abc import Callable, Mapping
from typing import Any
from urllib.parse import parse_qsl

from ..messages.requests import Action, Request
from ..views.scene import request as action_of
from ..workers import WORKERS
from ..workers.loop import call_soon
from .bridge import Bridge
from .session import Session
from .state import DEFAULTS, State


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
        self.bridge = Bridge(self._receive, lambda: call_soon(self._session.stop), **options)
        self._session = Session(self.bridge.sender(), tabs=not own, controls=controls)
        call_soon(WORKERS.warm_up)
        self.follow()

    def follow(self, messages: list[str] | None = None) -> None:
        """Redraw from the settings. With messages, even none, start before anyone looks."""
        call_soon(self._session.show, self._read() | self._own, messages)

    def _action(self, request: Request) -> Action:
        if "click" not in request:
            return request
        click, shown = request["click"], self._session.painter.shown(request.get("scene"))
        charts = dict(enumerate(shown.scene.plots)) if shown else {}
        on_click = charts[click["card"]].on_click if click["card"] in charts else None
        return action_of(on_click(click["x"], click["y"])) if on_click else {}

    def _receive(self, request: Request) -> None:
        """In the host's thread, where widgets that are linked to the settings may change."""
        action, before = self._action(request), self._read() | self._own
        if "address" in request:
            state = State(before | DEFAULTS)
            messages = state.apply(parse_qsl(request["address"], keep_blank_values=True))
        elif action.keys() & {"set", "reset"}:
            state = State(before)
            messages = state.apply(action.get("set", {}).items(), reset=action.get("reset", False))
        else:
            return call_soon(self._session.take, request, None)
        values = state.values
        changed = {name: values[name] for name in DEFAULTS if values[name] != before[name]}
        self._own |= {name: changed.pop(name) for name in self._own if name in changed}
        call_soon(self._session.take, request, (values, messages))
        self._write(changed)
