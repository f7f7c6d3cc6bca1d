"""The τ dial and its player."""

from typing import Any

import numpy as np

from dirac_core.studies.dial import DIAL_SCALES, Frame, Path, dial_frame, dial_method, trace_paths

from ..plots.dial import clean_from, dial_chart, dial_position, spurious_below
from ..plots.energy_axis import EnergyAxis
from ..plots.palette import EXACT, SPURIOUS, scheme_colour
from ..plots.text import count_of
from ..scene import Scene
from .visit import Scenes, Visit


def _player(frames: list[Frame], paths: list[Path], scale: EnergyAxis, colour: str) -> dict[str, Any]:
    """Everything the browser needs to move along the dial without asking the server."""
    colours = {"genuine": colour, "unresolved": EXACT}
    top = scale.reference[-1]
    return {
        "x": dial_position([frame.scale for frame in frames]).tolist(),
        "scales": [frame.scale for frame in frames],
        "spurious": [spurious_below(frame, top) for frame in frames],
        "paths": [
            {
                "x": dial_position(path.scales).tolist(),
                "y": np.round(scale.height(path.energies), 5).tolist(),
                "colour": colours.get(path.kind, SPURIOUS),
                "size": 8 if path.kind in colours else 15,
            }
            for path in paths
            if path.kind != "genuine" or scale.is_shown(path.energies[0])
        ],
    }


async def dial_scenes(visit: Visit) -> Scenes:
    # The dial sets the scale itself, so that control must not make it start again.
    method = dial_method(visit.method)
    scale = EnergyAxis((await visit.solve(method)).reference, visit.values["units"])
    jobs = [visit.job(dial_frame, value, method=method, lane="sweep") for value in DIAL_SCALES]
    async for results in visit.sweep(jobs):
        frames = [frame for frame in results if frame]
        paths = trace_paths(frames, -visit.problem.rest_energy)
        done, top = len(results) == len(jobs), scale.reference[-1]
        headline = "Following every eigenvalue as τ grows…"
        if done:
            clean, at_zero = clean_from(frames, top), spurious_below(frames[0], top)
            headline = f"At τ = 0 there {'are' if at_zero > 1 else 'is'} {count_of(at_zero, 'spurious level')}. "
            if clean is None:
                headline += f"Even {frames[-1].scale:g} times the rule's τ leaves extra or unresolved levels."
            elif clean:
                headline += f"From {clean:.2g} times the rule's τ on, only the true levels are left."
        yield Scene(
            headline,
            [dial_chart(frames, paths, scale, method, finished=done)],
            "single",
            progress=(len(results), len(jobs)),
            player=_player(frames, paths, scale, scheme_colour(method)) if done else None,
        )
