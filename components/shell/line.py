"""Messages to and from the browser, each taken once and in order, over a transport that may lose,
delay or repeat any of them. static/connection/line.js is the other end.

- A client numbers its requests, and only the next one is taken. It keeps each until it is
  confirmed, and meanwhile sends checks; the `Status` that answers one tells it what to repeat.
- Every update and delivery has a version, and a client applies only the next one. After a gap its
  check says that it is behind, and it gets the whole page and the deliveries that it missed.
- A lost last message leaves no gap, so the latest version is announced until all have seen it.
  The usual update, which is the first to confirm a request, needs none: its client checks unasked.
"""

import asyncio
import json
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..messages.page import Delivery, Status, Update
from ..messages.requests import Request, read_request
from ..workers.loop import call_soon

# Seconds before each announcement. They end, since a page that was reloaded says no goodbye.
ANNOUNCEMENTS = (1.0, 1.0, 2.0, 4.0, 8.0, *[15.0] * 20)


@dataclass
class _Client:
    seen: int = -1
    confirmed: int = 0  # the last of its requests that it has been told is taken
    awaited: int = -1  # the last version that it cannot miss without noticing
    deliveries: list[dict[str, Any]] = field(default_factory=list)  # not yet seen


def _emptied(text: object) -> Request | None:
    """A request of the wrong shape asks for nothing, but takes its turn: else none could follow."""
    try:
        given = json.loads(str(text))
        return read_request(json.dumps({key: given[key] for key in ("client", "number")}))
    except (ValueError, TypeError, KeyError):
        return None


class Line:
    """`receive` is for the host's threads; the rest belongs to the loop of workers/loop.py.

    `transmit` takes JSON text, and `whole` gives the whole page.
    """

    def __init__(self, transmit: Callable[[str], None], whole: Callable[[], Update]) -> None:
        self._transmit, self._whole = transmit, whole
        self._taken: dict[str, int] = {}  # by client, the number of its last request
        self._in_turn = threading.RLock()
        self._clients: dict[str, _Client] = {}
        self._version = 0
        self._announcement: asyncio.TimerHandle | None = None

    def receive(self, text: object, take: Callable[[Request], None]) -> None:
        """Pass a request on to `take`, if it is the next of its client."""
        if (request := read_request(text) or _emptied(text)) is None:
            return
        client = request.get("client", "")
        with self._in_turn:
            taken = self._taken.get(client, 0)
            if "check" in request:
                call_soon(self._answer_check, request, taken)
            elif request.get("leaving") or request.get("number") == taken + 1:
                self._taken[client] = request.get("number", taken)
                call_soon(self._note, request)
                take(request)

    def send(self, message: Update | Delivery) -> None:
        """To every client, or to the one that a delivery names."""
        versioned: dict[str, Any] = {**message, "version": self._version + 1}
        if self._clients:
            self._post(versioned)
            self._announce_later(0)
        self._version += 1
        for name, number in versioned.get("frame", {}).get("received", {}).items():
            if (client := self._clients.get(name)) and number > client.confirmed:
                client.confirmed, client.awaited = number, self._version
        if "to" in versioned and versioned["to"] in self._clients:
            self._clients[versioned["to"]].deliveries.append(versioned)

    def forget_clients(self) -> None:
        self._clients.clear()

    def _post(self, message: Mapping[str, Any]) -> None:
        # As text: Bokeh's own serialiser would take longer than the rest of a repaint.
        self._transmit(json.dumps(message, allow_nan=False, separators=(",", ":")))

    def _note(self, request: Request) -> None:
        """Learn how far a client has come, and catch it up if it asks for that."""
        name = request.get("client", "")
        if request.get("leaving"):
            self._clients.pop(name, None)
            return
        client = self._clients.setdefault(name, _Client())
        client.seen = max(client.seen, request.get("seen", -1))
        client.deliveries = [each for each in client.deliveries if each["version"] > client.seen]
        if request.get("hello") or (request.get("behind") and client.seen < self._version):
            envelope = {"to": name, "version": self._version, "deliveries": client.deliveries}
            self._post({**self._whole(), "whole": True, **envelope})
            self._announce_later(0)

    def _answer_check(self, request: Request, taken: int) -> None:
        self._note(request)
        name, checked = request.get("client", ""), request["check"]
        if client := self._clients.get(name):
            client.confirmed = max(client.confirmed, taken)
        self._post(Status(latest=self._version, to=name, taken=taken, checked=checked))

    def _announce_later(self, count: int) -> None:
        if self._announcement is not None:
            self._announcement.cancel()
        if count < len(ANNOUNCEMENTS):
            loop = asyncio.get_running_loop()
            self._announcement = loop.call_later(ANNOUNCEMENTS[count], self._announce, count)

    def _announce(self, count: int) -> None:
        reached = {name: max(each.seen, each.awaited) for name, each in self._clients.items()}
        if asked := [name for name, version in reached.items() if version < self._version]:
            self._post(Status(latest=self._version, asked=asked))
            self._announce_later(count + 1)
