"""The whole spectrum: two continua, the gap, and the tail."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from dirac_core import Method
from dirac_core.arrays import Floats
from dirac_core.studies.schemes import scheme_name
from dirac_core.studies.stability.spectrum import PAIRED, Spectrum

from ..chart import Axis, Box, Chart, Dots, Line, Mark, Word
from ..model.palette import EXACT, SPURIOUS, scheme_colour
from ..model.quantities import HARTREE, count_of, energy, with_unit


def _energy_text(value: complex) -> str:
    imaginary = ", imaginary part " + energy(value.imag, ".6g") if value.imag else ""
    return energy(value.real, ".6g") + imaginary


def spectrum_chart(spectrum: Spectrum, method: Method) -> Chart:
    """Draw every eigenvalue by its rank, on an axis that is stretched at the gap's edges.

    Parameters
    ----------
    spectrum : Spectrum
        From `dirac_core.studies.stability.spectrum.whole_spectrum`.
    method : Method
        Gives the name and the colour.

    Returns
    -------
    Chart

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import whole_spectrum
    >>> from dirac_clouds.plots import spectrum_chart
    >>> spectrum = whole_spectrum(Problem(Z=92, kappa=1), Method(n=100))
    >>> spectrum_chart(spectrum, Method()).legend()[1].label
    'in the gap'
    """
    floor, values = spectrum.floor, spectrum.values
    unit = float(np.median(np.sort(np.abs(values.real))[:20]))

    def height(energies: ArrayLike) -> Floats:
        at = np.asarray(energies, dtype=float)
        return np.asarray(np.arcsinh(at / unit) + np.arcsinh((at - floor) / unit))

    rank, y = np.arange(1, values.size + 1), height(values.real)
    span, (bottom, top) = (0.0, values.size + 1.0), height([floor, 0])
    low, high = min(y.min(), bottom) - 3, max(y.max(), top) + 3
    inside = (values.real > floor) & (values.real < 0)
    marks: list[Mark] = [
        Box(span, (top, high)),
        Box(span, (low, bottom)),
        Word(0.03 * values.size, (top + high) / 2, "upper continuum", "left"),
        Word(0.03 * values.size, (top + bottom) / 2, "the gap", "left"),
        Word(0.97 * values.size, (low + bottom) / 2, "lower continuum", "right"),
    ]
    for part, colour, label, marker, size in (
        (~inside, EXACT, "in a continuum", "circle", 3),
        (inside, scheme_colour(method), "in the gap", "circle", 5),
        (values.imag != 0, SPURIOUS, "complex", "square", 7),
    ):
        if part.any():
            tips = [_energy_text(value) for value in values[part]]
            marks.append(Dots(rank[part], y[part], colour, label, marker, size, tips))
    unreal = np.count_nonzero(values.imag) or "none"
    caption = f"{scheme_name(method)} has {values.size} eigenvalues, {unreal} complex."
    if (of_particle := inside & (values.real >= floor + spectrum.lift)).any():
        first = int(of_particle.argmax())
        level = values.real[first]
        lowest = energy(level) + f",\n{100 * level / floor:.2g}% of the\nway down"
        marks.append(Word(rank[first] + 0.02 * values.size, y[first], lowest, "left", lift=-1.6))
        caption += " The axis is stretched at the gap's edges, so levels look deeper than they are."
    ticks = {float(top): "0 (λ = mc²)", float(bottom): "−2mc² (λ = −mc²)"}
    for tick in (values.real[0], floor / 2, values.real[-1], values.real[3 * values.size // 4]):
        ticks[float(height(tick))] = energy(tick, ".2g", bare=True)
    offsets = unit * np.sinh(np.linspace(-1, 1, 601) * np.arcsinh(np.abs(values).max() / unit + 99))
    table = np.unique(np.r_[offsets, floor + offsets])
    return Chart(
        "The whole spectrum",
        Axis("Eigenvalue number", limits=span),
        Axis(
            with_unit("λ − mc²", HARTREE) + ", stretched at the gap's edges",
            limits=(low, high),
            ticks=ticks,
            reads=(height(table), table),
            position_of=height,
        ),
        marks,
        caption,
    )


def complex_chart(spectrum: Spectrum) -> Chart:
    """Draw the imaginary part of each complex pair, divided by its modulus.

    Parameters
    ----------
    spectrum : Spectrum

    Returns
    -------
    Chart

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import whole_spectrum
    >>> from dirac_clouds.plots.charts.spectrum import complex_chart
    >>> spectrum = whole_spectrum(Problem(Z=92, kappa=1), Method(n=100))
    >>> complex_chart(spectrum).x.label
    '|λ − mc²| (hartree)'
    """
    values = spectrum.values[spectrum.values.imag > 0]
    tips = [_energy_text(value) for value in values]
    angle = np.abs(values.imag) / np.abs(values)
    return Chart(
        "Complex eigenvalues",
        Axis(with_unit("|λ − mc²|", HARTREE), "log"),
        Axis("Imaginary part ÷ modulus", "log"),
        [Dots(np.abs(values), angle, SPURIOUS, marker="square", tips=tips)],
        f"{count_of(values.size, 'conjugate pair')}: with τ the matrices are not symmetric.",
    )


def tail_chart(spectrum: Spectrum, title: str = "The tail") -> Chart:
    """Draw the distances between the highest eigenvalues, in which close pairs stand out.

    Parameters
    ----------
    spectrum : Spectrum
    title : str

    Returns
    -------
    Chart

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import whole_spectrum
    >>> from dirac_clouds.plots.charts.spectrum import tail_chart
    >>> spectrum = whole_spectrum(Problem(Z=92, kappa=1), Method(n=100))
    >>> len(tail_chart(spectrum).marks[0].y)
    39
    """
    gaps = 100 * spectrum.tail_gaps
    rank = np.arange(spectrum.values.size - gaps.size, spectrum.values.size) + 1
    verdict = (
        f"{spectrum.tail_pairs} spacings are much smaller than their neighbours, so levels come "
        "in pairs."
        if spectrum.tail_pairs > 2
        else f"The spacings may alternate, but few are below {PAIRED:.0%} of both neighbours, "
        "so the levels do not come in close pairs."
    )
    distance = Axis("Distance to the one below (%)")
    return Chart(
        title,
        Axis("Eigenvalue number"),
        replace(distance, limits=distance.fit([0, gaps])),  # so that sizes can be compared
        [Line(rank, gaps, EXACT, width=1), Dots(rank, gaps, EXACT, size=5)],
        "The highest eigenvalue is " + energy(spectrum.values[-1].real, ".3g") + f". {verdict}",
    )
