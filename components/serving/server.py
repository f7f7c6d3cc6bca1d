"""The web server behind `dirac-clouds serve`."""

import asyncio
import ctypes
import gc
import platform
import signal
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from bokeh.application.handlers import Handler
from bokeh.document import Document
from panel.io.server import get_server
from tornado.web import RequestHandler

from ..shell.adapter import add_handler, send_without_delay
from ..workers import WORKERS
from ..workers.loop import call_soon, cancel_all
from .bundles import ROUTE, Bundles, compress_bundles
from .page import create_page

_PAUSE_SECONDS = 0.005
# glibc's M_MMAP_THRESHOLD, above a usual scene and below a large table's column; M_TRIM_THRESHOLD.
_LEAN_HEAP = {-3: 2**19, -1: 2**22}


class _Health(RequestHandler):
    """Answers without opening a session."""

    def get(self) -> None:
        jobs = {"computed": WORKERS.computed, "running": WORKERS.running}
        held = {"overruns": WORKERS.overruns, "cached_bytes": WORKERS.cache.bytes_held}
        self.write({"status": "ok", **jobs, **held})


class _Turnstile(Handler):
    """Lets new visitors in one at a time. Else a class that arrives together would be served in one
    turn of the event loop, and the pages that are already open would wait for all of it."""

    def __init__(self) -> None:
        super().__init__()
        self._turn = asyncio.Lock()

    def modify_document(self, doc: Document) -> None:
        """The page itself is another handler's."""

    async def on_session_created(self, session_context: Any) -> None:
        async with self._turn:
            for _ in range(2):  # the first pause is spent on building the visitor before
                await asyncio.sleep(_PAUSE_SECONDS)


def _keep_heap_lean() -> None:
    """Else glibc puts blocks of up to 32 MB on the heap, and the room that visitors' files took
    is never given back."""
    if platform.libc_ver()[0] == "glibc":
        for option, size in _LEAN_HEAP.items():
            ctypes.CDLL(None).mallopt(option, size)


async def _serve(address: str, port: int, prefix: str, origins: Sequence[str]) -> None:
    options: dict[str, Any] = {
        "prefix": prefix,
        "extra_patterns": [("/health", _Health), (ROUTE, Bundles)],
        "compress_response": True,
        "websocket_compression_level": 1,
        # A closed tab's session goes within seconds; a slow browser still has time to connect.
        "check_unused_sessions_milliseconds": 2000,
        "unused_session_lifetime_milliseconds": 15_000,
    }
    local = [f"{host}:{port}" for host in ("localhost", "127.0.0.1", address)]
    server = get_server(
        {"/": create_page},
        port,
        address,
        websocket_origin=[*local, *origins],
        title="Dirac Clouds",
        location=False,
        **options,
    )
    add_handler(server, _Turnstile())
    send_without_delay()
    _keep_heap_lean()
    call_soon(WORKERS.warm_up)
    compress_bundles()
    server.start()
    gc.freeze()  # what is imported stays, so the collector need not walk it again and again
    stopped = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        with suppress(NotImplementedError):  # Windows; there Ctrl-C raises KeyboardInterrupt
            asyncio.get_running_loop().add_signal_handler(number, stopped.set)
    host = "localhost" if address in ("127.0.0.1", "0.0.0.0") else address
    print(f"Dirac Clouds is at http://{host}:{port}{server.prefix}/ (Ctrl-C stops it)", flush=True)
    try:
        await stopped.wait()
    finally:
        cancel_all()
        WORKERS.stop()


def serve(address: str, port: int, prefix: str = "", origins: Sequence[str] = ()) -> None:
    asyncio.run(_serve(address, port, prefix, origins))
