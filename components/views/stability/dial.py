"""The τ dial and its player."""

import numpy as np

from dirac_core.export import as_code
from dirac_core.judging.verdicts import SPURIOUS as SPURIOUS_VERDICTS
from dirac_core.studies.stability.dial import (
    Frame,
    Path,
    clean_from,
    dial_frame,
    dial_method,
    dial_scales,
    spurious_below,
    trace_paths,
)

from ...messages.page import Dial
from ...plots.charts.dial import dial_chart, dial_position
from ...plots.energy_axis import EnergyAxis
from ...plots.model.palette import EXACT, SPURIOUS
from ...plots.model.quantities import count_of
from ..common.scene import Scene
from ..common.scripts import script, times
from ..common.visit import Scenes, Visit


def _player(frames: list[Frame], paths: list[Path], scale: EnergyAxis) -> Dial:
    """Everything the browser needs to move along the dial without asking the server."""
    top, scales = scale.reference[-1], [frame.scale for frame in frames]
    return {
        "x": dial_position(scales, scales).tolist(),
        "scales": scales,
        "spurious": [spurious_below(frame, top) for frame in frames],
        "paths": [
            {
                "x": dial_position(path.scales, scales).tolist(),
                "y": np.round(scale.height(path.energies), 5).tolist(),
                "colour": SPURIOUS if path.kind in SPURIOUS_VERDICTS else EXACT,
                "size": 15 if path.kind in SPURIOUS_VERDICTS else 8,
            }
            for path in paths
            if path.kind != "genuine" or scale.is_shown(path.energies[0])
        ],
    }


def _headline(frames: list[Frame], top: float) -> str:
    if 3 * frames[0].verdicts.count("unresolved") > len(frames[0].verdicts):
        return (
            "Too many levels are unresolved to count the spurious ones: raise n, or widen the box."
        )
    start = f"With no τ: {count_of(spurious_below(frames[0], top), 'spurious level')}."
    clean = clean_from(frames, top)
    if clean is None:
        return f"{start} Extra or unresolved levels remain at a τ scale of {frames[-1].scale:.2g}."
    return (
        f"{start} From a τ scale of {clean:.2g} on, only the true levels are left."
        if clean
        else start
    )


async def dial_scenes(visit: Visit) -> Scenes:
    # The dial sets the scale itself, so that control must not make it start again.
    method = dial_method(visit.method)
    scale = EnergyAxis((await visit.solve(method)).reference)
    scales = dial_scales(visit.problem, method)
    jobs = [visit.job(dial_frame, value, method=method, lane="sweep") for value in scales]
    async for results in visit.sweep(jobs):
        frames = [frame for frame in results if frame]
        paths = trace_paths(frames, -visit.problem.rest_energy)
        done = len(results) == len(jobs)
        yield Scene(
            _headline(frames, scale.reference[-1]) if done else "Following every eigenvalue…",
            [dial_chart(frames, paths, scales, scale, method)],
            "single",
            progress=(len(results), len(jobs)),
            player=_player(frames, paths, scale) if done else None,
            intro="τ is the strength of the cure. Press Play to raise it from 0, and watch how "
            "each level moves.",
            method=method,
            varied=["tau_scale"],
            code=script(
                "from dirac_core.studies import dial_frame\n"
                f"method, scales = {as_code(method)}, {[frame.scale for frame in frames]}\n"
                f"frames = [dial_frame(problem, method, {visit.levels}, s) for s in scales]",
                {
                    "tau scale": "scales",
                    "energies at each": f"[[e{times(visit, 'hartree')} for e in f.energies] "
                    "for f in frames]",
                },
            ),
        )
