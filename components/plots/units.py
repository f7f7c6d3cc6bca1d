"""Charts are made in atomic units. This restates one in the units that the reader chose."""

import re
from dataclasses import replace

import numpy as np

from dirac_core.physics.constants import ENERGY_UNITS, FM_PER_BOHR

from .chart import Axis, Box, Chart, Dots, Line, Mark, Word
from .text import signed

_NUMBER = r"[-−]?\d+\.?\d*(?:e[-+]?\d+)?"
_QUANTITY = re.compile(rf"({_NUMBER}) (hartree|bohr)\b")
_UNIT = re.compile(r"\((hartree|bohr)\)")


def conversions(units: str) -> dict[str, tuple[str, float]]:
    """The name and the factor that stand for each atomic unit. Energies in MeV go with fm."""
    length = ("fm", FM_PER_BOHR) if units == "MeV" else ("bohr", 1.0)
    return {"hartree": (units, ENERGY_UNITS[units]), "bohr": length}


def _scaled(number: str, factor: float) -> str:
    """With as many digits as it had."""
    digits = len(re.sub(r"\D", "", number.partition("e")[0]).lstrip("0"))
    value = float(f"{float(number.replace('−', '-')) * factor:.{max(digits, 2)}g}")
    return signed(value, f".{max(digits, 6)}g")


def text_in_units(text: str, units: str) -> str:
    """Restates each "0.5 bohr" and "3 hartree"."""

    def restated(match: re.Match[str]) -> str:
        name, factor = conversions(units)[match[2]]
        return match[0] if name == match[2] else f"{_scaled(match[1], factor)} {name}"

    return _QUANTITY.sub(restated, text)


def _axis(axis: Axis, units: str) -> tuple[Axis, float]:
    """And the factor for positions along it, which on a stretched axis stay as they are."""
    match = _UNIT.search(axis.label)
    name, factor = conversions(units)[match[1]] if match else ("", 1.0)
    if match is None or name == match[1]:
        return axis, 1.0
    axis = replace(axis, label=_UNIT.sub(f"({name})", axis.label))
    if axis.is_plain and axis.reads is None:
        limits = axis.limits and (axis.limits[0] * factor, axis.limits[1] * factor)
        return replace(axis, limits=limits, ticks=None), factor
    ticks = axis.ticks and {
        at: _scaled(text, factor) if re.fullmatch(_NUMBER, text) else text
        for at, text in axis.ticks.items()
    }
    reads = axis.reads and (axis.reads[0], np.multiply(axis.reads[1], factor))
    exact = axis.position_of
    position_of = exact and (lambda values: exact(values / factor))
    return replace(axis, ticks=ticks, reads=reads, position_of=position_of), 1.0


def _mark(mark: Mark, x: float, y: float, units: str) -> Mark:
    if isinstance(mark, Word):
        return replace(mark, x=mark.x * x, y=mark.y * y, text=text_in_units(mark.text, units))
    if isinstance(mark, Box):
        return replace(mark, x=(mark.x[0] * x, mark.x[1] * x), y=(mark.y[0] * y, mark.y[1] * y))
    moved: Line | Dots = replace(mark, x=np.multiply(mark.x, x), y=np.multiply(mark.y, y))
    if isinstance(moved, Dots):
        return replace(moved, tips=[text_in_units(tip, units) for tip in moved.tips])
    return moved


def chart_in_units(chart: Chart, units: str) -> Chart:
    """Axes are known by a label that holds "(hartree)" or "(bohr)"."""
    if units == "hartree":
        return chart
    (x, x_factor), (y, y_factor) = _axis(chart.x, units), _axis(chart.y, units)
    marks = [_mark(mark, x_factor, y_factor, units) for mark in chart.marks]
    return replace(chart, x=x, y=y, marks=marks, caption=text_in_units(chart.caption, units))
