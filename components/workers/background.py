"""A process that computes on behalf of another: pickled calls come in, pickled outcomes go out.

process.py starts this file as a script, so it has no relative imports.
"""

import _thread
import importlib.util
import json
import os
import pickle
import queue
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from typing import Any, Literal, NamedTuple


class Order(NamedTuple):
    number: int
    call: bytes | None  # a pickled (function, arguments); None stops the call of this number
    budget: float | None = None  # seconds of processor time, after which it stops by itself


Outcome = tuple[Literal["ready", "value", "error", "stopped"], Any]


class _Stopped(BaseException):
    """Not an Exception, so that no `except` in a computation swallows it."""


class _Runner:
    """Stopping a call keeps the process, whose imports take most of a second to repeat."""

    def __init__(self, dumps: Callable[[object], bytes]) -> None:
        self._dumps = dumps
        self.orders: queue.SimpleQueue[Order] = queue.SimpleQueue()
        self._running: int | None = None
        self._unwanted = -1
        signal.signal(signal.SIGINT, self._check)

    def _check(self, *_: object) -> None:
        if self._running == self._unwanted:
            self._running = None
            raise _Stopped

    def _stop(self, number: int) -> None:
        self._unwanted = max(self._unwanted, number)
        _thread.interrupt_main()

    def listen(self) -> None:
        """The pipe closes however the parent ends, so this process never outlives it."""
        try:
            while True:
                order = Order(*pickle.load(sys.stdin.buffer))
                self._stop(order.number) if order.call is None else self.orders.put(order)
                del order  # it may hold a visitor's file, and the next may be long in coming
        finally:
            os._exit(0)

    def _time(self, number: int, end: float, done: threading.Event) -> None:
        while not done.wait(max(end - time.process_time(), 0.01)):
            if time.process_time() >= end:
                return self._stop(number)

    def run_next(self) -> bytes:
        order, done = self.orders.get(), threading.Event()
        try:
            function, arguments = pickle.loads(order.call or b"")  # its imports are not timed
            order = order._replace(call=None)  # a second copy of a file
            if order.budget is not None:
                timing = (order.number, time.process_time() + order.budget, done)
                threading.Thread(target=self._time, args=timing, daemon=True).start()
            try:
                self._running = order.number
                self._check()
                value = function(*arguments)
            finally:
                self._running = None
            return self._dumps(("value", value))
        except _Stopped:
            return pickle.dumps(("stopped", None))
        except Exception as error:
            error.add_note(traceback.format_exc())
            return pickle.dumps(("error", error))
        finally:
            done.set()


def _import_packages(places: dict[str, str]) -> None:
    """From where the parent has them, without putting the folder above them on the path."""
    for name, place in places.items():
        spec = importlib.util.spec_from_file_location(name, place)
        assert spec is not None
        assert spec.loader is not None
        sys.modules[name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[name])


def work(dumps: Callable[[object], bytes]) -> None:
    """Answer orders until the parent ends."""
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # a stray print must not garble a reply
    runner = _Runner(dumps)
    threading.Thread(target=runner.listen, daemon=True).start()
    reply = pickle.dumps(("ready", None))
    while True:
        try:
            replies.write(reply)
            replies.flush()
        except BrokenPipeError:
            os._exit(0)
        del reply
        reply = runner.run_next()


def _main(niceness: int, cache_bytes: int, packages: dict[str, str], pickling: str) -> None:
    if hasattr(os, "nice"):  # first, since the imports take half a second of a core
        os.nice(niceness)
    _import_packages(packages)
    from dirac_core.cache import limit_cache

    limit_cache(cache_bytes)
    work(importlib.import_module(pickling).dumps)


if __name__ == "__main__":
    _main(*json.loads(sys.argv[1]))
