"""While nobody waits for a worker, solve what the next move of a slider would ask for."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from dirac_core import SettingsError

from ..views import VIEWS
from ..views.common.visit import FUNCTIONS, Visit
from ..workers import WORKERS
from ..workers.process import WorkerDiedError
from .controls import neighbouring_stops

_MOST_SECONDS = 5.0  # for one stop; slower settings are not worth a guess


async def solve_ahead(values: Mapping[str, Any], slider: str) -> None:
    prepare = VIEWS[values["view"]].prepare
    if prepare is None or values.keys() & set(FUNCTIONS):
        return
    with suppress(TimeoutError):
        for stop in neighbouring_stops(values, slider):
            if WORKERS.running:
                return
            with suppress(SettingsError, WorkerDiedError):
                async with asyncio.timeout(_MOST_SECONDS):
                    visit = Visit({**values, slider: stop}, WORKERS, "sweep")
                    await prepare(await visit.with_bound_levels())
