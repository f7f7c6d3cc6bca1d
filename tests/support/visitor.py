"""A visitor without a browser: it speaks Bokeh's websocket protocol, so thirty fit on one core."""

import asyncio
import base64
import json
import re
from typing import Any

from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import WebSocketClientConnection, websocket_connect

_PART_BYTES = 2**18  # as in static/connection/files.js


class Visitor:
    def __init__(self, socket: WebSocketClientConnection) -> None:
        self.frame: dict[str, Any] = {"busy": True, "received": {}}
        self.scene: dict[str, Any] = {}
        self.tables: list[dict[str, Any]] = []
        self.deliveries: list[dict[str, Any]] = []
        self._socket, self._sent, self._bridge = socket, 0, ""
        self._seen = -1
        self._changed = asyncio.Event()
        self._reader = asyncio.create_task(self._read())

    @classmethod
    async def open(cls, url: str, query: str = "") -> "Visitor":
        page = await AsyncHTTPClient(max_clients=64).fetch(f"{url}?{query}", request_timeout=60)
        token = re.findall(r'"token":\s*"([^"]+)"', page.body.decode())[0]
        address = url.replace("http", "ws", 1) + "ws"
        socket = await websocket_connect(
            address, subprotocols=["bokeh", token], compression_options={}
        )
        await socket.read_message()  # the server's ACK: it now listens
        visitor = cls(socket)
        await visitor._write("PULL-DOC-REQ", {})
        await visitor.until(lambda: visitor._bridge)
        await visitor._event("document_ready", {})
        await visitor.send(hello=True)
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
                    if event["kind"] == "MessageSent":
                        entries = dict(event["msg_data"]["values"]["entries"])
                        await self._take(json.loads(entries["data"]))
            self._changed.set()

    async def _take(self, message: dict[str, Any]) -> None:
        self._seen = message.get("version", self._seen)
        if "asked" in message:  # answered as a browser does, or it would be asked again and again
            await self._post(check=self._sent)
        if "to" in message and "latest" not in message:
            self.deliveries.append(message)
        for part in message.keys() & {"frame", "scene", "tables"}:
            setattr(self, part, message[part])

    @property
    def is_answered(self) -> bool:
        return bool(self.frame["received"].get("") == self._sent)

    async def until(self, condition: Any, seconds: float = 40) -> None:
        async with asyncio.timeout(seconds):
            while not condition():
                self._changed.clear()
                await self._changed.wait()

    async def send(self, **message: Any) -> None:
        self._sent += 1
        await self._post(**message, number=self._sent)

    async def _post(self, **message: Any) -> None:
        data = json.dumps({**message, "seen": self._seen})
        await self._event("data_event", {"model": {"id": self._bridge}, "data": data})

    async def settled(self) -> None:
        await self.until(lambda: self.is_answered and not self.frame["busy"])

    async def change(self, **settings: object) -> None:
        await self.send(set={name: str(value) for name, value in settings.items()})
        await self.settled()

    async def upload(self, key: str, name: str, data: bytes) -> None:
        for start in range(0, len(data), _PART_BYTES):
            text = base64.b64encode(data[start : start + _PART_BYTES]).decode()
            about = {"key": key, "name": name, "size": len(data)}
            await self.send(upload={**about, "start": start, "base64": text})
            await self.until(lambda: self.is_answered)
        await self.until(lambda: not self.frame["busy"], 120)

    def close(self) -> None:
        self._socket.close()
        self._reader.cancel()
