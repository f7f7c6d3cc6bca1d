"""Why spurious levels arise: dispersion, convection, τ along r, and conditioning."""

import numpy as np

from dirac_core import Method, Result
from dirac_core.arrays import Floats
from dirac_core.basis.enrichments import ENRICHMENTS
from dirac_core.basis.stabilization import STABILIZATIONS
from dirac_core.studies.schemes import scheme_label
from dirac_core.studies.stability.dispersion import Dispersion
from dirac_core.studies.stability.profiles import Profiles

from ..chart import Axis, Chart, Dots, Line, Mark, Word
from ..energy_axis import EnergyAxis
from ..model.palette import EXACT, OTHER_COLOURS, SCHEME_COLOURS, SPURIOUS, scheme_colour
from ..model.quantities import BOHR, HARTREE, count_of, energy, length, tiny, with_unit

_RADIUS = Axis(with_unit("r", BOHR), "log")
_AGREES = 0.05
_SMALLEST = 1e-30  # a zero would blank a logarithmic plot


def dispersion_chart(relation: Dispersion, method: Method) -> Chart:
    """Draw the kinetic energy that the matrices give a wave, against its wavelength.

    Parameters
    ----------
    relation : Dispersion
        From `dirac_core.studies.stability.dispersion.dispersion`.
    method : Method
        The one that it was computed with.

    Returns
    -------
    Chart

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import dispersion_relation
    >>> from dirac_clouds.plots import dispersion_chart
    >>> relation = dispersion_relation(Problem(Z=92, kappa=1), Method(n=100), 2)
    >>> dispersion_chart(relation, Method()).y.label
    'Kinetic energy (hartree)'
    """
    x = relation.phase / np.pi
    floor = min(relation.exact[12], relation.attraction / 5)
    plain = method.replace(stabilization="none")

    def curve(costs: Floats) -> Floats:
        return np.maximum(costs, floor)

    marks: list[Mark] = [
        Line(x, curve(relation.galerkin), scheme_colour(plain), scheme_label(plain), width=4),
        Line(x, curve(relation.exact), EXACT, "exact", "dashed"),
        Line([0, 1], [relation.attraction] * 2, EXACT, dash="dotted", width=1),
        Word(0.5, relation.attraction, "the well is this deep", lift=0.8),
        Dots(1, floor, SPURIOUS, "a zigzag at no cost", "x", 12, ["zigzag"]),
        Word(0.96, floor, "zero, off the axis", "right"),
    ]
    if not method.is_galerkin:
        lifted = curve(relation.stabilized)
        marks += [
            Line(x, lifted, scheme_colour(method), dash="dashed", width=3),
            Dots(1, lifted[-1], scheme_colour(method), scheme_label(method), size=11),
        ]
    ticks = {0.0: "smooth", 0.25: "8", 0.5: "4", 0.75: "2.7", 1.0: "2: zigzag"}
    others = relation.blind_spots - 1
    also = f", and at {count_of(others, 'other wavelength')}" if others else ""
    price = energy(relation.stabilized[-1], ".3g")
    cure = "" if method.is_galerkin else " With τ the zigzag costs " + price + "."
    return Chart(
        "What a wave costs",
        Axis("Wavelength in cells", limits=(-0.05, 1.09), ticks=ticks, reads=(x[8:], 2 / x[8:])),
        Axis(with_unit("Kinetic energy", HARTREE), "log"),
        marks,
        "Computed from the rows of the matrices at r = "
        + length(relation.radius, ".2g")
        + f". Galerkin's curve falls to zero at the zigzag{also}."
        + cure,
    )


def prediction_chart(predicted: Floats, galerkin: Result, units: str = "hartree") -> Chart:
    """Draw predicted spurious levels beside those that the solver found.

    Parameters
    ----------
    predicted : ndarray
        In hartree, such as those of `dirac_core.studies.zigzag_levels`.
    galerkin : Result
    units : {"hartree", "Ry", "eV", "keV", "MeV"}

    Returns
    -------
    Chart

    Examples
    --------
    >>> from dirac_core import Method, Problem, solve
    >>> from dirac_clouds.plots.charts.mechanism import prediction_chart
    >>> galerkin = solve(Problem(Z=92, kappa=1), Method(n=100, stabilization="none"), levels=2)
    >>> mirrored = solve(Problem(Z=92, kappa=-1), levels=1).energies
    >>> prediction_chart(mirrored, galerkin).caption
    'Predicted: 1 spurious level. Galerkin has 1, of which the prediction matches 1 within 5%.'
    """
    scale, found = EnergyAxis(galerkin.reference, units), galerkin.spurious
    marks: list[Mark] = []
    for x, energies, colour in ((0, predicted, OTHER_COLOURS[0]), (1, found, SPURIOUS)):
        heights = scale.height(energies)
        marks += [Line([x - 0.4, x + 0.4], [y, y], colour, width=2.5) for y in heights]
        tips = [scale.text(level, bare=False) for level in energies]
        marks.append(Dots(0 * heights + x, heights, colour, size=5, tips=tips))
    matched = sum(bool(np.any(np.abs(predicted / level - 1) < _AGREES)) for level in found)
    caption = (
        f"Predicted: {count_of(predicted.size, 'spurious level')}. Galerkin has {found.size}, of "
        f"which the prediction matches {matched} within {_AGREES:.0%}."
    )
    if not predicted.size + found.size:
        caption = "No spurious level is predicted among these true ones, and Galerkin has none."
        marks.append(Word(0.5, float(scale.height(scale.reference).mean()), "none in this range"))
    return Chart(
        "The check",
        Axis(
            limits=(-0.6, 1.6), ticks={0.0: "predicted", 1.0: "computed"}, grid=False, zooms=False
        ),
        scale.axis(np.r_[predicted, found]),
        marks,
        caption,
    )


def grid_number_chart(numbers: Profiles, symbol: str) -> Chart:
    """Draw the Péclet or the Damköhler number along r.

    Parameters
    ----------
    numbers : Profiles
        From `dirac_core.studies.stability.profiles.grid_numbers`.
    symbol : {"Pe", "Da"}

    Returns
    -------
    Chart

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import grid_numbers
    >>> from dirac_clouds.plots.charts.mechanism import grid_number_chart
    >>> numbers = grid_numbers(Problem(Z=92, kappa=1), Method(n=100), 2)
    >>> grid_number_chart(numbers, "Pe").title
    'Grid Péclet number'
    """
    curves = {part: np.maximum(numbers.curves[f"{symbol} {part}"], _SMALLEST) for part in "FG"}
    marks = [
        Line(numbers.r, curve, colour, f"equation of {part}")
        for (part, curve), colour in zip(curves.items(), OTHER_COLOURS, strict=False)
    ]
    marks.append(Line(numbers.r[[0, -1]], [1, 1], EXACT, f"{symbol} = 1", "dashed", 1))
    above = {part: np.count_nonzero(curve > 1) for part, curve in curves.items()}
    name, meaning = {
        "Pe": ("Péclet", "Convection dominates diffusion"),
        "Da": ("Damköhler", "Reaction dominates convection"),
    }[symbol]
    caption = (
        f"{meaning} in {above['F']} of {numbers.r.size} cells for F and {above['G']} for G, "
        "at the lowest level's energy."
    )
    return Chart(f"Grid {name} number", _RADIUS, Axis(symbol, "log"), marks, caption)


def tau_chart(taus: Profiles) -> Chart:
    """Draw each rule's τ along r, in cell widths.

    Parameters
    ----------
    taus : Profiles
        From `dirac_core.studies.stability.profiles.tau_profiles`.

    Returns
    -------
    Chart

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import tau_profiles
    >>> from dirac_clouds.plots.charts.mechanism import tau_chart
    >>> taus = tau_profiles(Problem(Z=92, kappa=1), Method(n=100), 2)
    >>> tau_chart(taus).legend()[0].label
    'Theorem 1'
    """
    h = taus.curves["h"]
    rules = {rule: np.abs(tau) / h for rule, tau in taus.curves.items() if rule != "h"}
    marks = [
        Line(
            taus.r,
            np.maximum(ratio, _SMALLEST),
            SCHEME_COLOURS.get(f"cpg-{rule}", EXACT),
            STABILIZATIONS[rule].label,
        )
        for rule, ratio in rules.items()
    ]
    typical = (f"{np.median(r):.2g} by {STABILIZATIONS[rule].label}" for rule, r in rules.items())
    caption = f"Median τ/h: {'; '.join(typical)}."
    return Chart("τ of each rule, in cell widths", _RADIUS, Axis("τ / h", "log"), marks, caption)


def condition_chart(conditions: Profiles) -> Chart:
    """Draw the moment matrix's condition number along r, for each enrichment.

    Parameters
    ----------
    conditions : Profiles
        From `dirac_core.studies.stability.profiles.condition_numbers`.

    Returns
    -------
    Chart

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import condition_numbers
    >>> from dirac_clouds.plots.charts.mechanism import condition_chart
    >>> conditions = condition_numbers(Problem(Z=92, kappa=1), Method(n=100), 2)
    >>> condition_chart(conditions).legend()[0].label
    '2s'
    """
    marks = [
        Line(
            conditions.r,
            curve,
            OTHER_COLOURS[place % len(OTHER_COLOURS)],
            ENRICHMENTS[name].label.split(":")[0],
            width=6.5 - place % 6,
        )
        for place, (name, curve) in enumerate(conditions.curves.items())
    ]
    gaussian, slater = (np.median(conditions.curves[name]) for name in ("gaussian", "2s"))
    return Chart(
        "Conditioning of the moment matrix",
        _RADIUS,
        Axis("Condition number", "log"),
        marks,
        "One curve for each enrichment. A Gaussian is almost constant, and its median condition "
        f"number is {tiny(gaussian)}, against {tiny(slater)} for 2s. Some curves lie on top of "
        "others.",
    )
