"""The τ dial: every eigenvalue's path as τ grows."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from dirac_core import Method
from dirac_core.arrays import Floats
from dirac_core.basis.stabilization import STABILIZATIONS
from dirac_core.judging.verdicts import SPURIOUS as SPURIOUS_VERDICTS
from dirac_core.studies.stability.dial import Frame, Path, clean_from

from ..chart import Axis, Box, Chart, Dots, Line, Mark, Word
from ..energy_axis import EnergyAxis
from ..model.palette import EXACT, SPURIOUS, VERDICT_LOOKS, VERDICT_MARKERS, scheme_colour
from ..model.quantities import signed


def dial_position(values: ArrayLike, scales: Sequence[float]) -> Floats:
    """log₁₀ of the τ scale, with 0 drawn a little left of the smallest other value."""
    return np.asarray(np.log10(np.maximum(values, scales[1] / 2)))


def dial_chart(
    frames: Sequence[Frame],
    paths: Sequence[Path],
    scales: Sequence[float],
    scale: EnergyAxis,
    method: Method,
) -> Chart:
    """Draw every eigenvalue's path as τ grows.

    Parameters
    ----------
    frames : sequence of Frame
        From `dial_frame`, for the first of `scales` or all of them.
    paths : sequence of Path
        From `trace_paths`.
    scales : sequence of float
        Ascending factors of τ, from 0.
    scale : EnergyAxis
    method : Method

    Returns
    -------
    Chart

    Examples
    --------
    >>> from dirac_core import Method, Problem, solve
    >>> from dirac_core.studies.stability.dial import dial_frame, trace_paths
    >>> from dirac_clouds.plots.charts.dial import dial_chart
    >>> from dirac_clouds.plots import EnergyAxis
    >>> problem, method, scales = Problem(Z=92, kappa=1), Method(n=100), [0, 0.01, 1]
    >>> frames = [dial_frame(problem, method, 2, scale) for scale in scales]
    >>> paths = trace_paths(frames, -problem.rest_energy)
    >>> axis = EnergyAxis(solve(problem, levels=2).energies)
    >>> dial_chart(frames, paths, scales, axis, method).title
    'The τ dial'
    """
    top = float(scale.reference[-1])
    lowest = [min(frame.energies) for frame in frames]
    y = scale.axis(lowest)
    assert y.limits is not None
    (low, high), (zero, end) = y.limits, dial_position([0, scales[-1]], scales).tolist()
    high = min(high, float(scale.height(top)) + 0.4 * scale.step)  # so that paths leave the plot
    marks: list[Mark] = []
    clean = clean_from(frames, top) if frames and frames[-1].scale == scales[-1] else None
    if clean:
        start = float(dial_position(clean, scales))
        marks += [
            Box((start, end), (low, high), scheme_colour(method), 0.08),
            Word(end - 0.03, low, "only true levels", "right", lift=0.9),
        ]
    rule = f"τ of {STABILIZATIONS[method.stabilization].label}"
    marks += [Line([0, 0], [low, high], EXACT, rule, "dotted", 1.5)]
    for path in sorted(paths, key=lambda path: path.kind != "genuine"):
        x, heights = dial_position(path.scales, scales), scale.height(path.energies)
        if path.kind == "genuine":
            if scale.is_shown(path.energies[0]):
                marks.append(Line(x, heights, EXACT, "true levels", width=2))
        elif path.kind in SPURIOUS_VERDICTS:
            label = VERDICT_LOOKS[path.kind][1]
            marks += [
                Line(x, heights, SPURIOUS, width=11, alpha=0.13),
                Line(x, heights, SPURIOUS, width=3),
                Dots(x[0], heights[0], SPURIOUS, label, VERDICT_MARKERS[path.kind], 13, [label]),
            ]
        else:
            marks.append(Line(x, heights, EXACT, "unresolved", "dashed", 1.5))
    ticks = {zero: "0", **{float(k): signed(10.0**k) for k in range(int(zero + 0.5), 1)}}
    along = np.linspace(np.log10(scales[1]), end, 400)
    reads = np.r_[zero, along], np.r_[0, 10**along]
    return Chart(
        "The τ dial",
        Axis("τ scale (0 is Galerkin)", limits=(zero - 0.12, end + 0.04), ticks=ticks, reads=reads),
        replace(y, limits=(low, high), grid=False),
        marks,
        "Each line is one eigenvalue. The Petrov-Galerkin term acts on a state's residual in the "
        "Dirac equation, so it lifts a spurious level and hardly moves a true one.",
    )
