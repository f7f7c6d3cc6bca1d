"""What a view is, and what it is given."""

import time
from collections.abc import AsyncIterator, Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

from dirac_core import Method, Problem, Result, SettingsError
from dirac_core.settings import Setting
from dirac_core.settings.parsing import split_settings
from dirac_core.solver import solve_with

from ..workers import Job, LaneName, Workers
from .scene import Scene

T = TypeVar("T")

_REDRAW_SECONDS = 0.3
_QUICK_COST = 60_000  # of n·levels·order: about half a second


@dataclass(frozen=True)
class Option:
    """An entry of a choice that needs nothing but its name."""

    label: str


def option(name: str, label: str, choices: Mapping[str, Any]) -> Setting:
    """A setting of the page alone. The first choice is the default."""
    return Setting(name=name, default=next(iter(choices)), label=label, help="", choices=choices)


def counter(name: str, label: str, low: int, high: int) -> Setting:
    return Setting(name=name, default=None, label=label, help="", kind=int, limits=(low, high))


@dataclass(frozen=True)
class Visit:
    """One visitor's settings at one moment, and the workers that compute for them."""

    values: Mapping[str, Any]
    workers: Workers
    pinned: Mapping[str, Any] | None = None

    @cached_property
    def _settings(self) -> tuple[Problem, Method]:
        return split_settings(self.values)

    @property
    def problem(self) -> Problem:
        return self._settings[0]

    @property
    def method(self) -> Method:
        return self._settings[1]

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
        lane: LaneName = "quick",
    ) -> Job[T]:
        """function(problem, method, levels, *extra)."""
        method = method or self.method
        if method.n * self.levels * method.order > _QUICK_COST:
            lane = "heavy" if self.levels > 30 else "sweep"
        return Job(function, (self.problem, method, self.levels, *extra), lane)

    async def study(
        self, function: Callable[..., T], *extra: Any, method: Method | None = None
    ) -> T:
        return await self.workers.run(self.job(function, *extra, method=method))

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
            except SettingsError as refusal:
                results.append(None)
                refusals.append(refusal)
        if len(refusals) == len(jobs):
            raise refusals[0]
        yield results


Scenes = AsyncIterator[Scene]


@dataclass(frozen=True)
class View:
    """A view turns settings into scenes: one, or several while a sweep fills in."""

    label: str
    scenes: Callable[[Visit], Scenes]
    options: tuple[Setting, ...] = ()
    uses_controls: bool = True
