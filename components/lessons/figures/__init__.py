"""The figures that a lesson can name."""

from . import clouds, coincidence, cure, ladders, limits, lineup, spectrum, zigzags

FIGURES = {
    "spectrum": spectrum.SPECTRUM,
    "fit": clouds.FIT,
    "clouds": clouds.SUMS,
    "levels": ladders.LEVELS,
    "wave": zigzags.WAVE,
    "envelope": zigzags.ENVELOPE,
    "ladders": coincidence.LADDERS,
    "rung": coincidence.RUNG,
    "refining": ladders.REFINING,
    "dispersion": cure.DISPERSION,
    "dial": cure.DIAL,
    "compare": limits.COMPARE,
    "price": limits.PRICE,
    "wall": limits.WALL,
    "blind-spots": zigzags.BLIND_SPOTS,
    "lineup": lineup.LINEUP,
}
