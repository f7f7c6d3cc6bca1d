"""Runs a view: what every one of them needs before and after."""

from collections.abc import AsyncIterator
from dataclasses import replace

from ..plots.model.quantities import count_of
from . import VIEWS
from .common.visit import Shown, Visit


async def scenes_of(asked: Visit) -> AsyncIterator[Shown]:
    view, units = VIEWS[asked.values["view"]], asked.values["units"]
    visit = asked
    if view.uses_controls:
        visit = await (asked.with_bound_levels() if view.uses_method else asked.with_problem())
    notes = [f"This potential binds only {count_of(visit.levels, 'level')} of this kappa."]
    async for scene in view.scenes(visit):
        if view.uses_controls:
            warnings = [*scene.warnings, *notes * (visit.levels < asked.levels)]
            scene = replace(scene, warnings=warnings)
            if units != "hartree":
                scene = scene.in_units(units)
        yield Shown(scene, visit.values)
