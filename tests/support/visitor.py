"""A visitor without a browser: it speaks Bokeh's websocket protocol, so thirty fit on one core."""

import asyncio
import json
import re
from typing import Any

from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import WebSocketClientConnection, websocket_connect


def _plain(value: Any) -> Any:
    """A dict as Bokeh serialises one."""
    if isinstance(value, dict):
        return {"type": "map", "entries": [[key, _plain(item)] for key, item in value.items()]}
    return value


class Visitor:
    def __init__(self, socket: WebSocketClientConnection) -> None:
        self.frame: dict[str, Any] = {"busy": True, "received": 0}
        self.scene: dict[str, Any] = {}
        self._socket, self._sent, self._bridge = socket, 0, ""
        self._changed = asyncio.Event()
        self._reader = asyncio.create_task(self._read())

    @classmethod
    async def open(cls, url: str, query: str = "") -> "Visitor":
        page = await AsyncHTTPClient(max_clients=64).fetch(f"{url}?{query}", request_timeout=60)
        token = re.findall(r'"token":\s*"([^"]+)"', page.body.decode())[0]
        address = url.replace("http", "ws", 1) + "ws"
        socket = await websocket_connect(address, subprotocols=["bokeh", token])
        await socket.read_message()  # the server's ACK: it now listens
        visitor = cls(socket)
        await visitor._write("PULL-DOC-REQ", {})
        await visitor.until(lambda: visitor._bridge)
        await visitor._event("document_ready", {})
        return visitor

    async def _write(self, kind: str, content: dict[str, Any]) -> None:
        for part in ({"msgid": "1", "msgtype": kind}, {}, content):
            self._socket.write_message(json.dumps(part))

    async def _event(self, name: str, values: dict[str, Any]) -> None:
        data = {"type": "event", "name": name, "values": values}
        event = {"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": data}
        await self._write("PATCH-DOC", {"events": [event]})

    async def _read(self) -> None:
        while (text := await self._socket.read_message()) is not None:
            if isinstance(text, str) and text.startswith('{"doc"'):
                self._bridge = re.findall(r'ReactiveESM",\s*"id":\s*"([^"]+)"', text)[0]
            elif isinstance(text, str) and text.startswith('{"events"'):
                for event in json.loads(text)["events"]:
                    if event.get("attr") in ("frame", "scene"):
                        setattr(self, event["attr"], json.loads(event["new"]))
            self._changed.set()

    async def until(self, condition: Any, seconds: float = 40) -> None:
        async with asyncio.timeout(seconds):
            while not condition():
                self._changed.clear()
                await self._changed.wait()

    async def send(self, **message: Any) -> None:
        self._sent += 1
        data = _plain({**message, "number": self._sent})
        await self._event("data_event", {"model": {"id": self._bridge}, "data": data})

    async def settled(self) -> None:
        await self.until(lambda: self.frame["received"] == self._sent and not self.frame["busy"])

    async def change(self, **settings: object) -> None:
        await self.send(set={name: str(value) for name, value in settings.items()})
        await self.settled()

    def close(self) -> None:
        self._socket.close()
        self._reader.cancel()
