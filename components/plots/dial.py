"""The τ dial: every eigenvalue's path as τ grows."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from dirac_core import Method
from dirac_core.arrays import Floats
from dirac_core.stabilization import STABILIZATIONS
from dirac_core.studies.dial import DIAL_SCALES, Frame, Path
from dirac_core.verdicts import SPURIOUS as SPURIOUS_VERDICTS

from .chart import Axis, Box, Chart, Dots, Line, Mark, Word
from .energy_axis import EnergyAxis
from .palette import EXACT, SPURIOUS, VERDICT_MARKERS, scheme_colour

_ZERO = float(np.log10(DIAL_SCALES[1])) - 0.3  # where τ = 0 is drawn


def dial_position(scales: ArrayLike) -> Floats:
    return np.asarray(np.log10(np.maximum(scales, 10**_ZERO)))


def spurious_below(frame: Frame, top: float) -> int:
    """Those above the bottom of the gap and below `top`."""
    pairs = zip(frame.energies, frame.verdicts, strict=True)
    return sum(energy < top and verdict in SPURIOUS_VERDICTS for energy, verdict in pairs)


def clean_from(frames: Sequence[Frame], top: float) -> float | None:
    """The τ scale from which no level below `top` is an extra one."""
    clean = None
    for frame in reversed(frames):
        if any(e < top and o is None for e, o in zip(frame.energies, frame.owners, strict=True)):
            break
        clean = frame.scale
    return clean


def dial_chart(
    frames: Sequence[Frame], paths: Sequence[Path], scale: EnergyAxis, method: Method, *, finished: bool = True
) -> Chart:
    top = float(scale.reference[-1])
    lowest = [min(frame.energies) for frame in frames]
    y = scale.axis(lowest)
    assert y.limits is not None
    (low, high), end = y.limits, float(dial_position(DIAL_SCALES[-1]))
    high += 0.03 * (high - low)
    marks: list[Mark] = []
    clean = clean_from(frames, top) if finished else None
    if clean:
        start = float(dial_position(clean))
        marks += [
            Box((start, end), (low, high), scheme_colour(method), 0.08),
            Word(end - 0.03, low, "only true levels", "right", lift=0.9),
        ]
    rule = f"τ of {STABILIZATIONS[method.stabilization].label}"
    marks += [Line([0, 0], [low, high], EXACT, rule, "dotted", 1.5)]
    for path in sorted(paths, key=lambda path: path.kind != "genuine"):
        x, heights = dial_position(path.scales), scale.height(path.energies)
        if path.kind == "genuine":
            if scale.is_shown(path.energies[0]):
                marks.append(Line(x, heights, scheme_colour(method), "true levels", width=2))
        elif path.kind in SPURIOUS_VERDICTS:
            label = f"{path.kind} (spurious)"
            marks += [
                Line(x, heights, SPURIOUS, width=11, alpha=0.13),
                Line(x, heights, SPURIOUS, width=3),
                Dots(x[0], heights[0], SPURIOUS, label, VERDICT_MARKERS[path.kind], 13, [label]),
            ]
        else:
            marks.append(Line(x, heights, EXACT, "unresolved", "dashed", 1.5))
    ticks = {_ZERO: "0 (Galerkin)", **{float(k): f"{10.0**k:g}" for k in range(-3, 1)}}
    return Chart(
        "The τ dial",
        Axis("τ, as a multiple of the rule's value", limits=(_ZERO - 0.12, end + 0.04), ticks=ticks),
        Axis(y.label, limits=(low, high), ticks=y.ticks, grid=False),
        marks,
        "Each line is one eigenvalue. The Petrov-Galerkin term acts on what fails to solve the "
        "equation, so it lifts a spurious level and hardly touches a true one.",
    )
