"""Solves run in worker processes, shared by all visitors, so that the server never waits."""

import asyncio
import atexit
import os
import weakref
from collections.abc import AsyncIterator, Callable, Hashable
from contextlib import asynccontextmanager, nullcontext
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Generic, Literal, TypeVar

from cachetools import LRUCache

from dirac_core import SettingsError, Tabulated
from dirac_core.cache import ByteCache

from .loop import call_soon
from .process import OverBudgetError, Worker

T = TypeVar("T")
# "drag" is the quick lane, giving way.
LaneName = Literal["quick", "drag", "sweep", "heavy", "file"]

# One budget for all caches. The server's results take a quarter, and the workers share the rest.
ALL_CACHES_BYTES = 160 * 2**20
RESULT_CACHE_BYTES = ALL_CACHES_BYTES // 4
DEADLINE_SECONDS = 60.0
IDLE_SECONDS = 30.0  # after which a worker retires: only its exit gives all its memory back
_STANDING_BY = 2  # fresh workers that a server keeps, since Compare solves two sides at once
_CORES = min(os.cpu_count() or 1, 4)
# Each lane's count of workers, their niceness, and the seconds of processor time after which a job
# must leave it.
_LANES: dict[LaneName, tuple[int, int, float | None]] = {
    "quick": (_CORES, 0, 0.5),
    "sweep": (_CORES, 10, 3.0),
    "heavy": (_CORES, 15, None),
    # Large files take turns, since reading one takes over 100 MB.
    "file": (1, 5, None),
}
_WORKER_CACHE_BYTES = (ALL_CACHES_BYTES - RESULT_CACHE_BYTES) // sum(n for n, *_ in _LANES.values())
_FOR_A_SLOW_SOLVE = (
    "the limit for one solve here. Lower n, levels, nu or tau_scale, raise eps, or simplify a "
    "potential of your own; or call solve() in Python, which has no limit."
)
_FOR_A_SLOW_FILE = (
    "the limit for one file here. Give a file with fewer rows or columns, or use Python or the "
    "command dirac-clouds, which have no limit."
)


class DeadlineError(SettingsError):
    """A job was not done in time."""


@dataclass(frozen=True, eq=False)
class Job(Generic[T]):
    """A call of a module-level function. Equal jobs are computed once."""

    function: Callable[..., T]
    arguments: tuple[Hashable, ...]
    lane: LaneName = "quick"  # where it starts
    is_private: bool = False  # it holds a visitor's data, so the shared cache does not keep it
    owner: int | None = None  # set by `Owned`

    @cached_property
    def _key(self) -> Hashable:
        """As in the core's cache: tables that are equal can come with different warnings."""
        arguments = (getattr(each, "cache_key", each) for each in self.arguments)
        return self.function, self.is_private, self.owner, *arguments

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Job) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)


class _Lane:
    """A queue of jobs for a few workers, first come, first served."""

    def __init__(self, size: int, niceness: int, budget: float | None, idle_seconds: float) -> None:
        self.budget = budget
        self.workers = [Worker(niceness, _WORKER_CACHE_BYTES) for _ in range(size)]
        self.idle = list(self.workers)
        self.standing_by: list[Worker] = []  # replaced by a fresh process when they retire
        self._turns = asyncio.Semaphore(size)
        self._idle_seconds = idle_seconds
        self._retirements: dict[Worker, asyncio.TimerHandle] = {}

    @asynccontextmanager
    async def worker(self) -> AsyncIterator[Worker]:
        async with self._turns:
            # The one that last worked has the warmest cache, and leaves the others to retire.
            worker = next((each for each in self.idle if each.is_started), self.idle[0])
            self.idle.remove(worker)
            if retirement := self._retirements.pop(worker, None):
                retirement.cancel()
            try:
                yield worker
            finally:
                self.idle.insert(0, worker)
                later = asyncio.get_running_loop().call_later
                self._retirements[worker] = later(self._idle_seconds, self._retire, worker)

    def _retire(self, worker: Worker) -> None:
        worker.stop()
        if worker in self.standing_by:
            worker.start()


@dataclass
class _Flight:
    task: "asyncio.Task[Any]"
    waiting: int = 0


class Workers:
    """A job that overruns its lane starts again in the heavy one, at low priority, so that one
    visitor's long job never stands for long in front of another's short one."""

    def __init__(
        self, deadline: float = DEADLINE_SECONDS, idle_seconds: float = IDLE_SECONDS
    ) -> None:
        self._deadline, self._idle_seconds = deadline, idle_seconds
        self._begin()
        atexit.register(self.stop)
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._begin_after_fork)

    def _begin(self) -> None:
        # A table is its visitor's, and results share it (pickling.py) and go with it (`Owned`).
        self.cache = ByteCache(RESULT_CACHE_BYTES, uncounted=(Tabulated,))
        self.computed = 0
        self.overruns = 0
        self._owners: set[int] = set()
        self._flights: dict[tuple[Job[Any], bool], _Flight] = {}
        self._known_slow: LRUCache[int, bool] = LRUCache(512)  # by hash, which keeps no upload
        self._lanes = {name: _Lane(*terms, self._idle_seconds) for name, terms in _LANES.items()}
        # Only so many frames of held sliders queue at once, so a finished change passes the rest.
        self._drags = asyncio.Semaphore(_CORES)
        self._files = asyncio.Lock()  # a large file's deadline runs only from its turn

    def _begin_after_fork(self) -> None:
        """A fork copies our queues and pipes, but none of the threads that serve them."""
        for worker in self._all():
            worker.disown()
        self._begin()

    def _all(self) -> list[Worker]:
        return [worker for lane in self._lanes.values() for worker in lane.workers]

    @property
    def running(self) -> int:
        return sum(len(lane.workers) - len(lane.idle) for lane in self._lanes.values())

    def warm_up(self) -> None:
        """From now on keep fresh workers ready, so that no visitor waits for their imports."""
        quick = self._lanes["quick"]
        quick.standing_by = quick.workers[:_STANDING_BY]
        for worker in quick.standing_by:
            worker.start()

    def stop(self) -> None:
        self._lanes["quick"].standing_by = []
        for worker in self._all():
            worker.stop()

    def follow(self, owner: object) -> None:
        """Forget what its jobs have left behind, here and in the workers, once it is freed."""
        if id(owner) not in self._owners:
            self._owners.add(id(owner))
            # A finalizer runs in any thread, perhaps one that holds the cache's lock.
            weakref.finalize(owner, call_soon, self._forget, id(owner)).atexit = False

    def _forget(self, owner: int) -> None:
        self._owners.discard(owner)
        self.cache.clear(lambda job: job.owner == owner)
        for worker in self._all():
            worker.clear_cache()

    def is_ready(self, job: Job[Any]) -> bool:
        return self.cache.get(job) is not None

    async def run(self, job: Job[T]) -> T:
        kept: tuple[Job[T], T] | None = self.cache.get(job)
        if kept is not None:
            return kept[1]
        # A quick job never waits for the same job in a slow lane.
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
        turn = self._files if job.lane == "file" else nullcontext()
        try:
            async with turn, asyncio.timeout(self._deadline):
                try:
                    is_slow = hash(job) in self._known_slow
                    result = await self._in_lane(job, "heavy" if is_slow else None)
                except OverBudgetError:
                    self._known_slow[hash(job)] = True
                    self.overruns += 1
                    result = await self._in_lane(job, "heavy")
        except TimeoutError:
            advice = _FOR_A_SLOW_FILE if job.is_private else _FOR_A_SLOW_SOLVE
            raise DeadlineError(f"This was stopped after {self._deadline:g} s, {advice}") from None
        if not job.is_private and (job.owner is None or job.owner in self._owners):
            self.cache.put(job, (job, result))  # so that its arguments are counted
        return result

    async def _in_lane(self, job: Job[T], instead: LaneName | None) -> T:
        name = instead or job.lane
        lane = self._lanes["quick" if name == "drag" else name]
        async with self._drags if name == "drag" else nullcontext(), lane.worker() as worker:
            self.computed += 1
            return await worker.run(job.function, job.arguments, lane.budget)


WORKERS = Workers()


class Owned:
    """`Workers` for jobs that rest on a visitor's data. Their results are cached only for as long
    as its `owner` lives, to which neither jobs nor results may refer."""

    def __init__(self, workers: Workers, owner: object) -> None:
        self._workers, self._owner = workers, owner

    def is_ready(self, job: Job[Any]) -> bool:
        return self._workers.is_ready(replace(job, owner=id(self._owner)))

    async def run(self, job: Job[T]) -> T:
        self._workers.follow(self._owner)
        return await self._workers.run(replace(job, owner=id(self._owner)))


class Threads:
    """Stands in for `Workers`. Only the core's cache is used, as it notices a changed function."""

    def is_ready(self, job: Job[Any]) -> bool:
        return False

    async def run(self, job: Job[T]) -> T:
        return await asyncio.to_thread(job.function, *job.arguments)


Runner = Workers | Owned | Threads


def owned(workers: Runner, owner: object) -> Runner:
    """Only `Workers` keep results, so any other runner serves as it is."""
    return Owned(workers, owner) if owner and isinstance(workers, Workers) else workers
