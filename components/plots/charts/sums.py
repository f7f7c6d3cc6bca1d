"""What a spurious level costs: electrons that fill it, and a sum over the spectrum."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from dirac_core import Method, SpectralSum
from dirac_core.arrays import Floats
from dirac_core.studies.convergence import ROUNDING_FLOOR
from dirac_core.sums import Term

from ..chart import Axis, Chart, Dots, Line, Mark
from ..model.palette import EXACT, MARKERS, SPURIOUS, VERDICT_MARKERS, scheme_colour
from ..model.quantities import energy, signed, tiny

_NAMED_LEVELS = 4  # true levels with a step of their own; more would not fit a phone
_VISIBLE = 1e-3  # the share from which a spurious level shows in a plot of the sum
_BLAME = 10.0  # how many times spurious levels must enlarge the error to count as its cause
_LINEAR = 0.3  # percent: a stretched axis of errors is linear within this, and logarithmic beyond
_PERCENT_TICKS = {1: "1", 100: "100", 1e4: "10⁴", 1e6: "10⁶", 1e8: "10⁸", 1e12: "10¹²"}

Step = tuple[int, str]  # κ′, and the level's name or else its verdict


def _percent(fraction: float) -> str:
    return f"{signed(100 * fraction, '.3g' if abs(fraction) > 1 else '.2g')}%"


def _error_without_spurious(found: SpectralSum) -> float:
    return (found.value - found.spurious_part) / found.reference - 1


def is_harmless(found: SpectralSum) -> bool:
    """Whether spurious levels change a method's sum by a thousandth or less."""
    return abs(found.spurious_part) <= _VISIBLE * abs(found.reference)


def is_harmed(found: SpectralSum) -> bool:
    """Whether spurious levels change a sum by more, and cause nearly all of its error."""
    honest = abs(_error_without_spurious(found))
    return not is_harmless(found) and abs(found.relative_error) > _BLAME * honest


def how_far_off(found: SpectralSum) -> str:
    """A method's error in words, such as "20% too high" or "right to 7 digits"."""
    size = abs(found.relative_error)
    if size < _VISIBLE:
        return f"right to {min(int(-np.log10(max(size, ROUNDING_FLOOR))), 12)} digits"
    return f"{_percent(size)} too {'high' if found.value > found.reference else 'low'}"


def how_bound(excess: float) -> str:
    """An error of binding in words, such as "38% too strongly" or "correctly"."""
    if abs(excess) < _VISIBLE:
        return "correctly"
    return f"{_percent(abs(excess))} too {'strongly' if excess > 0 else 'weakly'}"


def stretched(percent: ArrayLike) -> Floats:
    """Where an error of either sign, and of any size, lies on a `stretched_axis`."""
    return np.asarray(np.arcsinh(np.divide(percent, _LINEAR)))


def stretched_axis(most: float) -> Axis:
    """For errors within ±`most` percent."""
    reach, ticks = 1.06 * float(stretched(most)), {0.0: "0"}
    for size, text in _PERCENT_TICKS.items():
        if size <= most and (size > 1 or most < 1e6):  # so that the labels do not touch
            ticks |= {float(stretched(size)): text, -float(stretched(size)): f"−{text}"}
    places = np.linspace(-reach, reach, 401)
    reads = places, _LINEAR * np.sinh(places)
    return Axis("Error (%), stretched", "linear", (-reach, reach), ticks, True, reads, stretched)


def harm(found: SpectralSum, name: str) -> str:
    """One or two sentences on what the spurious levels of the scheme `name` do to its sum."""
    spurious = [term for term in found.terms if term.is_spurious]
    if not spurious:
        return f"{name} has no spurious level among its lowest levels."
    worst = max(spurious, key=lambda term: abs(term.value))
    assert worst.energy is not None
    gap, part = energy(abs(worst.energy - found.energy), ".2g"), worst.value / found.reference
    size = _percent(part) if abs(part) > _VISIBLE else tiny(abs(part))
    seen = f"{name}'s {worst.verdict} level lies " + gap + " from the state, and"
    if is_harmed(found):
        return (
            seen + f" the sum divides by that gap, so this level adds {size} of the true value. "
            "Without spurious levels the error is "
            f"{tiny(abs(_error_without_spurious(found)))}."
        )
    if not is_harmless(found):
        return seen + f" adds {size} of the true value, but is not the main cause of the error."
    return seen + f" adds only {size} of the true value: it does no harm here."


def _step(term: Term) -> Step:
    return term.kappa, term.state or str(term.verdict)


def _steps(sums: Sequence[SpectralSum]) -> list[Step]:
    """By energy: the lowest true levels, what lies among them, and any impostor that shows."""
    levels = sorted(
        (term.energy, _step(term), term.state, term.is_spurious and abs(share) > _VISIBLE)
        for found in sums
        for term, share in zip(found.terms, found.shares, strict=True)
        if term.energy is not None
    )
    steps: dict[Step, bool] = {}  # whether each is a true level
    for _, step, state, shows in levels:
        if shows or sum(steps.values()) < _NAMED_LEVELS:
            steps.setdefault(step, state is not None)
    return list(steps)


def _staircase(found: SpectralSum, name: str, steps: Sequence[Step], layer: int) -> list[Mark]:
    """The lowest `layer` is drawn wider, so that it still shows where two sums agree."""
    marker, width = MARKERS[layer % len(MARKERS)], 2.0 if layer else 5.0
    assert found.method is not None
    held = {
        x: terms
        for x, step in enumerate(steps, start=1)
        if (terms := [t for t in found.terms if t.energy is not None and _step(t) == step])
    }
    parts = [sum(term.value for term in held.get(x, ())) for x in range(1, len(steps) + 1)]
    totals = np.r_[0, np.cumsum(parts), found.value] / found.reference
    places, colour = np.arange(totals.size), scheme_colour(found.method)
    named = {x: steps[x - 1][1] for x in held} | {totals.size - 1: "all other levels"}
    tips = {
        x: f"{name}, {level}: adds {signed(totals[x] - totals[x - 1], '.3g')}, making "
        f"{signed(totals[x], '.7g')}"
        for x, level in named.items()
    }
    corners = np.repeat(places, 2)[1:], np.repeat(totals, 2)[:-1]
    marks: list[Mark] = [Line(*corners, colour, width=width)]
    spurious = [x for x, terms in held.items() if terms[0].is_spurious]
    others = [x for x in named if x not in spurious]
    marks.append(
        Dots(others, totals[others], colour, name, marker, 5 + width, [tips[x] for x in others])
    )
    for x in spurious:
        label, shape = f"{named[x]} (spurious)", VERDICT_MARKERS[named[x]]
        marks.append(Line([x, x], totals[x - 1 : x + 1], SPURIOUS, width=5))
        marks.append(Dots(x, totals[x], SPURIOUS, label, shape, size=12, tips=[tips[x]]))
    return marks


def sum_by_level(sums: Mapping[str, SpectralSum]) -> Chart:
    """Draw how a sum builds up, level by level, as a fraction of its true value.

    Parameters
    ----------
    sums : mapping of str to SpectralSum
        One sum as several methods give it, by a name for the legend.

    Returns
    -------
    Chart

    Examples
    --------
    >>> from dirac_clouds.plots.charts.sums import sum_by_level
    >>> from dirac_core import Method, Problem, polarizability
    >>> cured = polarizability(Problem(Z=50, kappa=-1), Method(n=150), levels=3)
    >>> list(sum_by_level({"hp-CPG": cured}).x.ticks.values())
    ['2p1/2', '2p3/2', '3p1/2', '3p3/2', 'the rest']
    """
    steps = _steps(list(sums.values()))
    labels = ["spurious" if level in ("instilled", "coincidence") else level for _, level in steps]
    ticks = {float(x): label for x, label in enumerate([*labels, "the rest"], start=1)}
    ends = (0.4, len(ticks) + 0.6)
    marks: list[Mark] = [Line(ends, [1, 1], EXACT, "true value", "dashed")]
    for layer, (name, found) in enumerate(sums.items()):
        marks += _staircase(found, name, steps, layer)
    flawed = {name: s for name, s in sums.items() if any(term.is_spurious for term in s.terms)}
    caption = "“The rest” holds the higher levels and both continua."
    for name, found in reversed(flawed.items()):
        caption = harm(found, name) + " " + caption
    return Chart(
        "The sum, level by level",
        Axis("Levels, by rising energy", limits=ends, ticks=ticks, grid=False),
        Axis("Sum so far ÷ true value"),
        marks,
        caption,
    )


def _trend(name: str, series: Sequence[SpectralSum]) -> str:
    harmed = [found.relative_error for found in series if is_harmed(found)]
    if not harmed:
        first, last = (tiny(abs(series[i].relative_error)) for i in (0, -1))
        return f"{name}'s error goes from {first} to {last}."
    low, high = (signed(100 * error, "+.2g") + "%" for error in (min(harmed), max(harmed)))
    count = (
        "every n" if len(harmed) == len(series) else f"{len(harmed)} of {len(series)} values of n"
    )
    amount = low if low == high else f"{low} to {high}"
    return f"Spurious levels spoil {name}'s sum at {count}, by {amount} at this ε."


def sum_against_n(sums: Mapping[str, Sequence[SpectralSum]]) -> Chart:
    """Draw the error of a sum against the number of cells, with and without spurious levels.

    Parameters
    ----------
    sums : mapping of str to sequence of SpectralSum
        For each name in the legend, one method's sums by ascending n.

    Returns
    -------
    Chart

    Examples
    --------
    >>> from dirac_clouds.plots.charts.sums import sum_against_n
    >>> from dirac_core import Method, Problem, polarizability
    >>> tin = Problem(Z=50, kappa=-1)
    >>> cured = [polarizability(tin, Method(n=n), levels=3) for n in (100, 200)]
    >>> sum_against_n({"hp-CPG": cured}).caption
    "hp-CPG's error goes from ...e-6 to ...e-7."
    """
    marks: list[Mark] = []
    said: list[str] = []
    ticks: dict[float, str] = {}
    for (name, series), marker in zip(sums.items(), MARKERS, strict=False):
        methods = [found.method for found in series if found.method]
        if not methods:
            continue
        cells, colour = [method.n for method in methods], scheme_colour(methods[0])
        errors = [max(abs(found.relative_error), ROUNDING_FLOOR) for found in series]
        tips = [f"{name}, n = {n}: {how_far_off(s)}" for n, s in zip(cells, series, strict=True)]
        marks += [Line(cells, errors, colour), Dots(cells, errors, colour, name, marker, tips=tips)]
        if any(found.is_polluted for found in series):
            honest = [max(abs(_error_without_spurious(s)), ROUNDING_FLOOR) for s in series]
            marks.append(Line(cells, honest, colour, f"{name}, spurious levels removed", "dotted"))
        ticks |= {float(n): str(n) for n in cells}
        said.append(_trend(name, series))
    return Chart(
        "The sum's error against n",
        Axis("Cells n", "log", ticks=ticks or None),
        Axis("Relative error", "log"),
        marks,
        " ".join(said),
    )


def _span(values: Floats) -> str:
    return " to ".join(dict.fromkeys(signed(end, ",.3g") for end in (values.min(), values.max())))


def sum_against_eps(sums: Mapping[str, Sequence[tuple[SpectralSum, SpectralSum]]]) -> Chart:
    """The signed error as the nodes move. Each pair is with the true state, and with its own."""
    marks: list[Mark] = []
    said, most = [], 100.0
    for (name, series), marker in zip(sums.items(), MARKERS, strict=False):
        methods = [pair[0].method for pair in series if pair[0].method]
        if not methods:
            continue
        eps, colour = [method.eps or 0.0 for method in methods], scheme_colour(methods[0])
        errors = 100 * np.array([[found.relative_error for found in pair] for pair in series])
        is_spoiled = any(is_harmed(found) for pair in series for found in pair)
        for own in (0, 1) if is_spoiled else (0,):
            label = f"{name}, with its own state" if own else name
            tips = [
                f"{label}, ε = {x:.0e}: {how_far_off(pair[own])}"
                for x, pair in zip(eps, series, strict=True)
            ]
            y, most = stretched(errors[:, own]), max(most, np.abs(errors[:, own]).max())
            marks += [
                Line(eps, y, colour, dash="dotted" if own else "solid"),
                Dots(eps, y, colour, label, "diamond" if own else marker, 7 + 3 * own, tips),
            ]
        if is_spoiled:
            usual, wild = (_span(1 + column / 100) for column in errors.T)
            said.append(f"{name}'s sum is {usual} times the true one; with its own state, {wild}.")
        else:
            said.append(f"{name}'s sum is off by at most {tiny(np.abs(errors).max() / 100)}.")
    return Chart(
        "The polarizability as the nodes move",
        Axis("Node intensity ε", "log"),
        stretched_axis(most),
        marks,
        " ".join(said),
    )


def binding_by_electrons(methods: Mapping[str, Method], excesses: Mapping[str, Floats]) -> Chart:
    """Each scheme's `overbinding`, against the number of electrons."""
    marks: list[Mark] = []
    for (name, excess), marker in zip(excesses.items(), MARKERS, strict=False):
        counts, colour = np.arange(1, excess.size + 1), scheme_colour(methods[name])
        tips = [f"{name} binds {k} {how_bound(x)}" for k, x in zip(counts, excess, strict=True)]
        marks += [
            Line(counts, 100 * excess, colour),
            Dots(counts, 100 * excess, colour, name, marker, tips=tips),
        ]
    return Chart(
        "Filling the levels with electrons",
        Axis("Electrons", ticks={float(count): str(count) for count in counts[1::2]}),
        Axis("Excess of binding (%)"),
        marks,
        "The error of the electrons' total energy. The electrons fill the levels of all κ from "
        "the bottom up, and do not repel each other.",
    )
