"""What a view is, and what it is given."""

import time
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

from dirac_core import Method, Problem, Result, SettingsError
from dirac_core.settings import Setting
from dirac_core.settings.parsing import split_settings
from dirac_core.settings.problem import FUNCTIONS as POTENTIALS
from dirac_core.solver import solve_with
from dirac_core.studies.convergence import bound_levels

from ...workers import WORKERS, Job, LaneName, Runner, Threads, owned
from ...workers.pool import DeadlineError
from .own_potential import BUILT, build, built, has_own_potential, naming_readings
from .scene import Scene

T = TypeVar("T")

_REDRAW_SECONDS = 0.3
# What a Problem holds beyond its settings. Only a dashboard built in Python has these.
FUNCTIONS = (*POTENTIALS, "breakpoints")


@dataclass(frozen=True)
class Option:
    """An entry of a choice that needs nothing but its name."""

    label: str


def option(name: str, label: str, choices: Mapping[str, Any], help: str = "") -> Setting:
    """A setting of the page alone. The first choice is the default."""
    return Setting(name=name, default=next(iter(choices)), label=label, help=help, choices=choices)


def counter(name: str, label: str, low: int, high: int, help: str = "") -> Setting:
    return Setting(name=name, default=None, label=label, help=help, kind=int, limits=(low, high))


@dataclass(frozen=True)
class Visit:
    """One visitor's settings at one moment, and the workers that compute for them."""

    values: Mapping[str, Any]
    workers: Runner
    lane: LaneName = "quick"  # of the jobs that name none

    @cached_property
    def problem(self) -> Problem:
        """With a formula or a table, wait for `with_problem` first."""
        if own := built(self.values):
            return own.problem
        assert not self.values.get("table"), "the table has not been read"
        return split_settings(self.values)[0]

    @cached_property
    def method(self) -> Method:
        return Method(**{name: self.values[name] for name in Method.specs()})

    @property
    def levels(self) -> int:
        return int(self.values["levels"])

    def changed(self, changes: Mapping[str, Any]) -> "Visit":
        return replace(self, values={**self.values, **changes})

    def job(
        self,
        function: Callable[..., T],
        *extra: Any,
        method: Method | None = None,
        lane: LaneName | None = None,
    ) -> Job[T]:
        """function(problem, method, levels, *extra)."""
        arguments = (self.problem, method or self.method, self.levels, *extra)
        return Job(function, arguments, lane or self.lane)

    async def study(
        self, function: Callable[..., T], *extra: Any, method: Method | None = None
    ) -> T:
        return await self.workers.run(self.job(function, *extra, method=method))

    async def with_problem(self) -> "Visit":
        """A visitor's formula is checked, and their table read, by a worker."""
        if not has_own_potential(self.values):
            return self
        own = built(self.values) or await build(self.values, self.workers, self.lane)
        return replace(self.changed({BUILT: own}), workers=owned(self.workers, own.tables))

    async def with_bound_levels(self) -> "Visit":
        """A well may bind fewer levels than the sidebar asks for; then all of them are shown."""
        visit = await self.with_problem()
        if visit.problem.is_bare:
            return visit
        job = Job(bound_levels, (visit.problem, self.levels), self.lane)
        with naming_readings(own.tables if (own := built(visit.values)) else {}):
            return visit.changed({"levels": await visit.workers.run(job)})

    async def solve(self, method: Method | None = None) -> Result:
        return await self.study(solve_with, method=method)

    async def sweep(self, jobs: Sequence[Job[T]]) -> AsyncIterator[list[T | None]]:
        """The results so far, now and then and at the end. None stands for refused settings."""
        results: list[T | None] = []
        refusals, shown = [], 0.0
        for job in jobs:
            if not self.workers.is_ready(job) and time.monotonic() - shown > _REDRAW_SECONDS:
                yield list(results)
                shown = time.monotonic()
            try:
                results.append(await self.workers.run(job))
            except DeadlineError:
                raise
            except SettingsError as refusal:
                results.append(None)
                refusals.append(refusal)
        if len(refusals) == len(jobs):
            raise refusals[0]
        yield results


def open_visit(values: Mapping[str, Any], lane: LaneName = "quick") -> Visit:
    has_function = any(callable(values.get(name)) for name in FUNCTIONS)
    workers = owned(WORKERS, own.tables) if (own := built(values)) else WORKERS
    return Visit(values, Threads() if has_function else workers, lane)


@dataclass(frozen=True)
class Shown:
    """A scene, and the settings that it was drawn from."""

    scene: Scene
    values: Mapping[str, Any]


Scenes = AsyncIterator[Scene]


@dataclass(frozen=True)
class View:
    """A view turns settings into scenes: one, or several while a sweep fills in."""

    label: str
    scenes: Callable[[Visit], Scenes]
    options: tuple[Setting, ...] = ()
    uses_controls: bool = True
    has_two_sides: bool = False
    # The solves behind it, to be done ahead for a slider's next stops.
    prepare: Callable[[Visit], Awaitable[object]] | None = None
    uses_method: bool = True  # if not, the sidebar sets the problem alone
