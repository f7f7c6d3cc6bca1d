"""Solves run in worker processes, shared by all visitors, so that the server never waits."""

import asyncio
import atexit
import os
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

from dirac_core.cache import ByteCache

from .process import Worker

T = TypeVar("T")
LaneName = Literal["quick", "sweep", "heavy"]

RESULT_CACHE_BYTES = 64 * 2**20
_CORES = min(os.cpu_count() or 1, 4)


@dataclass(frozen=True)
class Job(Generic[T]):
    """A call of a core function. Equal jobs are computed once."""

    function: Callable[..., T]
    arguments: tuple[Hashable, ...]
    lane: LaneName = field(default="quick", compare=False)


class _Lane:
    """A queue of jobs for a few workers, first come, first served."""

    def __init__(self, size: int, niceness: int) -> None:
        self.workers = [Worker(niceness) for _ in range(size)]
        self.idle = list(reversed(self.workers))
        self.turns = asyncio.Semaphore(size)


@dataclass
class _Flight:
    task: "asyncio.Task[Any]"
    waiting: int = 0
    started: bool = False


class Workers:
    """Sweeps and dense solves have lanes of their own, at low priority, so that one visitor's
    long job never stands in front of another's short one."""

    def __init__(self) -> None:
        self.cache = ByteCache(RESULT_CACHE_BYTES)
        self.computed = 0
        self._flights: dict[Job[Any], _Flight] = {}
        self._lanes = {
            "quick": _Lane(_CORES, 0),
            "sweep": _Lane(_CORES, 10),
            "heavy": _Lane(_CORES, 15),
        }
        atexit.register(self.stop)

    def warm_up(self) -> None:
        for worker in self._lanes["quick"].workers:
            worker.start()

    def stop(self) -> None:
        for lane in self._lanes.values():
            for worker in lane.workers:
                worker.stop()

    def is_ready(self, job: Job[Any]) -> bool:
        return self.cache.get(job) is not None

    async def run(self, job: Job[T]) -> T:
        result: T | None = self.cache.get(job)
        if result is not None:
            return result
        if job not in self._flights:
            self._flights[job] = _Flight(asyncio.create_task(self._compute(job)))
            self._flights[job].task.add_done_callback(lambda task: self._land(job, task))
        flight = self._flights[job]
        flight.waiting += 1
        try:
            return await asyncio.shield(flight.task)
        finally:
            flight.waiting -= 1
            if not flight.waiting and not flight.task.done():
                # A visitor whose page merely redraws asks again at once; give them the moment.
                asyncio.get_running_loop().call_later(0.05, self._abandon, job, flight)

    def _abandon(self, job: Job[Any], flight: _Flight) -> None:
        """A short job that has begun is cheaper to finish than its worker is to restart."""
        if not flight.waiting and (not flight.started or job.lane == "heavy"):
            self._land(job, flight.task)
            flight.task.cancel()

    def _land(self, job: Job[Any], task: "asyncio.Task[Any]") -> None:
        if job in self._flights and self._flights[job].task is task:
            del self._flights[job]
        if task.done() and not task.cancelled():
            task.exception()  # read, so that asyncio does not log an error nobody waited for

    async def _compute(self, job: Job[T]) -> T:
        lane = self._lanes[job.lane]
        async with lane.turns:
            worker = lane.idle.pop()
            self._flights[job].started = True
            self.computed += 1
            try:
                result = await worker.run(job.function, job.arguments)
            except asyncio.CancelledError:
                worker.stop()
                raise
            finally:
                lane.idle.append(worker)
        self.cache.put(job, result)
        return result


WORKERS = Workers()
