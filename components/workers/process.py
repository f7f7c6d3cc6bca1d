"""One worker process."""

import asyncio
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any, TypeVar

import dirac_core
from dirac_core.background import become_worker

T = TypeVar("T")


class WorkerDiedError(RuntimeError):
    def __init__(self) -> None:
        super().__init__(
            "The process that was solving this stopped unexpectedly. A new one takes its place: "
            "change any control, or reload, to try again."
        )


@contextmanager
def _interrupt_blocked() -> Iterator[None]:
    """A child inherits the block, so Ctrl-C cannot give it a traceback while it starts."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


class Worker:
    """Started when first needed. Alone in its pool, it can die, or be killed, alone."""

    def __init__(self, niceness: int) -> None:
        self._niceness = niceness
        self._running: tuple[ProcessPoolExecutor, BaseProcess] | None = None

    def start(self) -> ProcessPoolExecutor:
        if self._running is None or not self._running[1].is_alive():
            self.stop()
            # Matrices this small only lose from threads, and the cores are shared between workers.
            for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
                os.environ.setdefault(variable, "1")
            # `panel serve` puts a checkout on the path only while app.py runs.
            sys.path.extend({str(Path(dirac_core.__file__).parents[1])} - set(sys.path))
            context = multiprocessing.get_context("spawn")
            pool = ProcessPoolExecutor(1, context, become_worker, (self._niceness,))
            others = set(multiprocessing.active_children())
            with _interrupt_blocked():
                pool.submit(int)  # the first job starts the process
            self._running = pool, (set(multiprocessing.active_children()) - others).pop()
        return self._running[0]

    def stop(self) -> None:
        if self._running is not None:
            (pool, process), self._running = self._running, None
            process.kill()
            pool.shutdown(wait=False)

    async def run(self, function: Callable[..., T], arguments: tuple[Any, ...]) -> T:
        try:
            return await asyncio.wrap_future(self.start().submit(function, *arguments))
        except BrokenProcessPool:
            self.stop()
            raise WorkerDiedError from None
