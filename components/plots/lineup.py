"""Unlabelled levels, for spotting the spurious ones."""

from collections.abc import Sequence

from dirac_core import Result
from dirac_core.judging.verdicts import SPURIOUS as SPURIOUS_VERDICTS

from .chart import Axis, Box, Chart, Dots, Line, Mark, Word
from .energy_axis import EnergyAxis
from .palette import EXACT, HIGHLIGHT, SPURIOUS, VERDICT_MARKERS, scheme_colour


def lineup(result: Result, picked: Sequence[int], revealed: bool) -> Chart:
    """The levels as an unlabelled row of suspects."""
    marks: list[Mark] = []
    count, scale = result.energies.size, EnergyAxis(result.reference)
    heights = scale.height(result.energies)
    for i, (y, verdict) in enumerate(zip(heights, result.verdicts, strict=True)):
        exposed = revealed and verdict in SPURIOUS_VERDICTS
        colour = SPURIOUS if exposed else scheme_colour(result.method)
        if i in picked:
            half = 0.12 * scale.step
            marks.append(Box((i + 0.55, i + 1.45), (y - half, y + half), HIGHLIGHT, 0.5))
        marks.append(Line([i + 0.6, i + 1.4], [y, y], colour, width=3))
        marks.append(Word(i + 1, y, scale.text(result.energies[i], ".5g"), lift=1.1))
        if exposed:
            marks.append(Dots(i + 1, y, SPURIOUS, verdict, VERDICT_MARKERS[verdict], 12))
    if revealed:
        marks += [
            Line([0.5, count + 0.5], [y, y], EXACT, "true levels", "dotted", 1)
            for y in scale.height(result.reference)
        ]
    margin = 0.13 * (heights.max() - heights.min())
    return Chart(
        "The suspects",
        Axis(
            "Computed level",
            limits=(0.4, count + 0.6),
            ticks={float(i + 1): str(i + 1) for i in range(count)},
            grid=False,
        ),
        Axis(
            "Energy (hartree), stretched",
            limits=(heights.min() - margin, heights.max() + margin),
            ticks={},
        ),
        marks,
        "On this axis true levels are evenly spaced.",
    )
