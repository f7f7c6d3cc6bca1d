"""One worker process. background.py is its other end.

`multiprocessing` would import the user's script again in each worker, and can stop a running call
only by killing it.
"""

import asyncio
import itertools
import json
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from dirac_core.cache import CACHE_BYTES, clear_cache

from . import background, pickling
from .background import Order, Outcome

T = TypeVar("T")

_GRACE_SECONDS = 0.5  # a call deep in LAPACK cannot hear a request to stop, and is then killed
_SLOWEST_SHARE = 0.1  # of a core: a budget also runs out by the clock, at this rate
# Matrices this small only lose from threads, and the cores are shared between workers.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Else glibc keeps freed arrays of up to 32 MB, so a worker stays as large as it ever was.
_LEAN_HEAP = {"MALLOC_MMAP_THRESHOLD_": str(2**21), "MALLOC_TRIM_THRESHOLD_": str(2**24)}


class WorkerDiedError(RuntimeError):
    def __init__(self) -> None:
        super().__init__(
            "The process that was solving this stopped unexpectedly. A new one takes its place: "
            "change any control, or reload, to try again."
        )


class OverBudgetError(Exception):
    """A call used up its processor time, and was stopped."""


def _library_path() -> list[str]:
    """`sys.path` without the user's own folders, whose files a worker must never run."""
    script = getattr(sys.modules.get("__main__"), "__file__", None)
    own = {Path.cwd(), *([Path(script).resolve().parent] if script else [])}
    own.discard(Path(np.__file__).resolve().parents[1])  # unless the libraries are there too
    # Python itself passes over an entry that is not text.
    folders = (Path(entry).resolve() for entry in sys.path if isinstance(entry, str))
    return [str(folder) for folder in folders if folder not in own]


class _Child:
    def __init__(self, niceness: int, cache_bytes: int) -> None:
        names = ("dirac_core", __name__.partition(".")[0])
        packages = {name: sys.modules[name].__file__ for name in names}
        terms = json.dumps([niceness, cache_bytes, packages, pickling.__name__])
        path = os.pathsep.join(_library_path())
        self.process = subprocess.Popen(
            [sys.executable, "-P", background.__file__, terms],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**_ONE_THREAD, **_LEAN_HEAP, **os.environ, "PYTHONPATH": path},
            # A group of its own keeps Ctrl-C from it. A session of its own would too, but Linux
            # shares the processor evenly between sessions, whatever their niceness.
            process_group=None if sys.platform == "win32" else 0,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._replies: queue.SimpleQueue[Future[Outcome | None] | None] = queue.SimpleQueue()
        self._orders: queue.SimpleQueue[Order | None] = queue.SimpleQueue()
        self.ready = self.expect()
        for serve_pipe in (self._read, self._write):
            threading.Thread(target=serve_pipe, daemon=True).start()

    def expect(self) -> "Future[Outcome | None]":
        future: Future[Outcome | None] = Future()
        self._replies.put(future)
        return future

    def _read(self) -> None:
        with suppress(OSError), self.process:
            assert self.process.stdout is not None
            while (future := self._replies.get()) is not None:
                try:
                    future.set_result(pickle.load(self.process.stdout))
                except Exception:  # it has died, or its reply is garbled and it must
                    future.set_result(None)

    def _write(self) -> None:
        """A pipe holds 64 kB, so a file waits here for as long as the worker waits for a core."""
        assert self.process.stdin is not None
        while (order := self._orders.get()) is not None:
            with suppress(OSError, ValueError):  # if it has died, its reply says so
                pickle.dump(tuple(order), self.process.stdin)
                self.process.stdin.flush()
            del order  # it may hold a visitor's file, and the next may be long in coming

    def tell(self, order: Order) -> None:
        self._orders.put(order)

    def kill(self) -> None:
        self.process.kill()
        self._orders.put(None)
        self._replies.put(None)


class Worker:
    """Started when first needed, and again if it dies or has to be killed."""

    def __init__(self, niceness: int, cache_bytes: int = CACHE_BYTES) -> None:
        self._terms = niceness, cache_bytes
        self._child: _Child | None = None
        self._numbers = itertools.count()

    @property
    def is_started(self) -> bool:
        return self._child is not None and self._child.process.poll() is None

    def start(self) -> _Child:
        if self._child is None or not self.is_started:
            self.stop()
            self._child = _Child(*self._terms)
        return self._child

    def stop(self) -> None:
        child, self._child = self._child, None
        if child is not None:
            child.kill()

    def disown(self) -> None:
        """In a forked copy of this program: the process, and the pipe to it, stay the parent's."""
        child, self._child = self._child, None
        if child is not None and child.process.stdin is not None:
            with suppress(ValueError), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), child.process.stdin.fileno(), inheritable=False)

    def clear_cache(self) -> None:
        """After the call that it is running, if any."""
        if self._child is not None:
            self._child.tell(Order(next(self._numbers), pickle.dumps((clear_cache, ()))))
            self._child.expect()

    async def run(
        self, function: Callable[..., T], arguments: tuple[Any, ...], budget: float | None = None
    ) -> T:
        """Cancelling this stops the call."""
        child = self.start()
        await asyncio.shield(asyncio.wrap_future(child.ready))
        number = next(self._numbers)
        child.tell(Order(number, pickling.dumps((function, arguments)), budget))
        reply = asyncio.wrap_future(child.expect())
        try:
            await asyncio.wait([reply], timeout=budget and budget / _SLOWEST_SHARE)
        finally:
            if is_cut_short := not reply.done():
                await self._interrupt(child, number, reply)
        outcome = None if is_cut_short else reply.result()
        if outcome is None and not is_cut_short:
            self.stop()
            raise WorkerDiedError
        if outcome is None or outcome[0] == "stopped":
            raise OverBudgetError
        if outcome[0] == "error":
            raise outcome[1]
        return outcome[1]

    async def _interrupt(self, child: _Child, number: int, reply: "asyncio.Future[Any]") -> None:
        child.tell(Order(number, None))
        try:
            await asyncio.wait([reply], timeout=_GRACE_SECONDS)
        finally:
            if not reply.done():
                self.stop()
