"""Solves run in worker processes, shared by all visitors, so that the server never waits."""

import asyncio
import atexit
import os
from collections.abc import Callable, Hashable
from contextlib import nullcontext
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

from cachetools import LRUCache

from dirac_core import SettingsError
from dirac_core.cache import ByteCache

from .process import OverBudgetError, Worker

T = TypeVar("T")
LaneName = Literal["quick", "drag", "sweep", "heavy"]  # "drag" is the quick lane, giving way

RESULT_CACHE_BYTES = 64 * 2**20
DEADLINE_SECONDS = 60.0
_CORES = min(os.cpu_count() or 1, 4)
# Each lane's niceness, and the seconds of processor time after which a job must leave it.
_LANES: dict[LaneName, tuple[int, float | None]] = {
    "quick": (0, 0.5),
    "sweep": (10, 3.0),
    "heavy": (15, None),
}


class DeadlineError(SettingsError):
    """A job was not done in time."""


@dataclass(frozen=True)
class Job(Generic[T]):
    """A call of a module-level function. Equal jobs are computed once."""

    function: Callable[..., T]
    arguments: tuple[Hashable, ...]
    lane: LaneName = field(default="quick", compare=False)  # where it starts


class _Lane:
    """A queue of jobs for a few workers, first come, first served."""

    def __init__(self, niceness: int, budget: float | None) -> None:
        self.budget = budget
        self.workers = [Worker(niceness) for _ in range(_CORES)]
        self.idle = list(reversed(self.workers))
        self.turns = asyncio.Semaphore(_CORES)


@dataclass
class _Flight:
    task: "asyncio.Task[Any]"
    waiting: int = 0


class Workers:
    """A job that overruns its lane starts again in the heavy one, at low priority, so that one
    visitor's long job never stands for long in front of another's short one."""

    def __init__(self, deadline: float = DEADLINE_SECONDS) -> None:
        self.cache = ByteCache(RESULT_CACHE_BYTES)
        self.computed = 0
        self.overruns = 0
        self._deadline = deadline
        self._flights: dict[tuple[Job[Any], bool], _Flight] = {}
        self._known_slow: LRUCache[Job[Any], bool] = LRUCache(512)
        self._lanes = {name: _Lane(*terms) for name, terms in _LANES.items()}
        # Only so many frames of held sliders queue at once, so a finished change passes the rest.
        self._drags = asyncio.Semaphore(_CORES)
        atexit.register(self.stop)

    @property
    def running(self) -> int:
        return sum(len(lane.workers) - len(lane.idle) for lane in self._lanes.values())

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
        # A quick job never waits for its twin in a slow lane.
        key = job, job.lane in ("quick", "drag") or (job, True) in self._flights
        if key not in self._flights:
            self._flights[key] = _Flight(asyncio.create_task(self._compute(job)))
            self._flights[key].task.add_done_callback(lambda task: self._land(key, task))
        flight = self._flights[key]
        flight.waiting += 1
        try:
            return await asyncio.shield(flight.task)
        finally:
            flight.waiting -= 1
            if not flight.waiting and not flight.task.done():
                # A visitor whose page merely redraws asks again at once; give them the moment.
                asyncio.get_running_loop().call_later(0.02, self._abandon, key, flight)

    def _abandon(self, key: tuple[Job[Any], bool], flight: _Flight) -> None:
        if not flight.waiting and self._flights.get(key) is flight:
            del self._flights[key]
            flight.task.cancel()

    def _land(self, key: tuple[Job[Any], bool], task: "asyncio.Task[Any]") -> None:
        if key in self._flights and self._flights[key].task is task:
            del self._flights[key]
        if not task.cancelled():
            task.exception()  # read, so that asyncio does not log an error nobody waited for

    async def _compute(self, job: Job[T]) -> T:
        try:
            async with asyncio.timeout(self._deadline):
                try:
                    result = await self._in_lane(job, "heavy" if job in self._known_slow else None)
                except OverBudgetError:
                    self._known_slow[job] = True
                    self.overruns += 1
                    result = await self._in_lane(job, "heavy")
        except TimeoutError:
            raise DeadlineError(
                f"This was stopped after {self._deadline:g} s, the limit for one solve here. Lower "
                "n, levels, nu or tau_scale, or raise eps; or call solve() in Python, which has no "
                "limit."
            ) from None
        self.cache.put(job, result)
        return result

    async def _in_lane(self, job: Job[T], instead: LaneName | None) -> T:
        name = instead or job.lane
        lane = self._lanes["quick" if name == "drag" else name]
        async with self._drags if name == "drag" else nullcontext(), lane.turns:
            worker = lane.idle.pop()
            self.computed += 1
            try:
                return await worker.run(job.function, job.arguments, lane.budget)
            finally:
                lane.idle.append(worker)


WORKERS = Workers()
