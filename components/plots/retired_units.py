"""Retired ways to change units, kept for programs that use them. `Chart.in_units` replaces them.

They also read units out of plain strings, which nothing in the package does.
"""

import re
import warnings
from dataclasses import replace

from .chart import Chart
from .model.quantities import BOHR, HARTREE, Sentence, quantity, restated

_ATOMIC = {unit.name: unit for unit in (HARTREE, BOHR)}
_NUMBER = r"[-−]?\d+\.?\d*(?:e[-+]?\d+)?"
_QUANTITY = re.compile(rf"((?:{_NUMBER}, )*(?:{_NUMBER} and )?{_NUMBER}) (hartree|bohr)\b")
_UNIT = re.compile(r"(?<=\()(hartree|bohr)(?=\))")


def conversions(units: str) -> dict[str, tuple[str, float]]:
    """The name and the factor that stand for "hartree" and for "bohr"."""
    chosen = {name: unit.in_units(units) for name, unit in _ATOMIC.items()}
    return {name: (unit.name, unit.factor) for name, unit in chosen.items()}


def _with_quantities(text: str, units: str) -> str:
    """With each "0.5 bohr" that these units would change made a quantity of as many digits."""
    if isinstance(text, Sentence):
        return text
    made, end = Sentence(), 0
    for match in _QUANTITY.finditer(text):
        unit, numbers = _ATOMIC[match[2]], re.findall(_NUMBER, match[1].replace("−", "-"))
        if unit.in_units(units) != unit:
            digits = max(len(re.sub(r"e.*|\D", "", number).lstrip("0")) for number in numbers)
            found = quantity([float(number) for number in numbers], unit, f".{max(digits, 2)}g")
            made, end = made + text[end : match.start()] + found, match.end()
    return made + text[end:]


def _with_unit(label: str) -> str:
    if isinstance(label, Sentence):
        return label
    return Sentence(*(_ATOMIC.get(part, part) for part in _UNIT.split(label)))


def text_in_units(text: str, units: str) -> str:
    """Restate each "0.5 bohr" and "3 hartree". Retired: use `quantities.Sentence`."""
    warnings.warn(
        "Use dirac_clouds.plots.model.quantities.Sentence.", DeprecationWarning, stacklevel=2
    )
    return restated(_with_quantities(text, units), units)


def chart_in_units(chart: Chart, units: str) -> Chart:
    """Restate a chart whose labels hold "(hartree)" or "(bohr)". Retired: use `Chart.in_units`."""
    warnings.warn("Use Chart.in_units.", DeprecationWarning, stacklevel=2)
    x, y = (replace(axis, label=_with_unit(axis.label)) for axis in (chart.x, chart.y))
    chart = replace(chart, x=x, y=y).reworded(lambda text: _with_quantities(text, units))
    return chart.in_units(units)
