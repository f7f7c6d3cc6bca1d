"""Problems stated twice, for us and for the other solvers, and those solvers' usual settings."""

from functools import cache
from typing import NamedTuple

import numpy as np

from dirac_core import Problem, audit

from .other_solvers import Equation, bsplines, central, even, gaussians, staggered


def woods_saxon(r):
    return -2.5 * (1 - np.tanh(r - 3))


def oscillator(r):
    return r * r / 4


class Field(NamedTuple):
    settings: dict
    potentials: tuple
    size: float
    box: float
    wilson: float = 1e-3  # enough to unbind its zigzags


FIELDS = {
    "hydrogen": Field({"Z": 1}, (lambda r: -1 / r,), 1, 100),
    "uranium": Field({"Z": 92}, (lambda r: -92 / r,), 1 / 92, 100 / 92, 1e-2),
    "screened": Field(
        {"Z": 30, "model": "debye", "screening_length": 1.0},
        (lambda r: -30 / r * np.exp(-r),),
        1 / 30,
        4,
        3e-3,
    ),
    "well": Field({"Z": 0, "potential": woods_saxon}, (woods_saxon,), 1, 14),
    "oscillator": Field(
        {"Z": 0, "potential": oscillator, "scalar_potential": oscillator}, (oscillator,) * 2, 1, 8
    ),
}


def _knots(field, count):
    return np.r_[0, np.geomspace(1e-2 * field.size, field.box, count)]


def _log(field, first, points):
    return np.geomspace(first * field.size, field.box, points)


def _exponents(field):
    return 20 / field.box**2 * 2.0 ** np.arange(24)


SOLVERS = {
    "central, even": lambda e, f: central(e, even(f.box / 2, 200)),
    "central, log": lambda e, f: central(e, _log(f, 1e-3, 200)),
    "wilson": lambda e, f: central(e, _log(f, 1e-2, 200), f.wilson),
    "staggered, even": lambda e, f: staggered(e, even(f.box, 600)),
    "staggered, log": lambda e, f: staggered(e, _log(f, 1e-4, 600)),
    "coarse": lambda e, f: staggered(e, _log(f, 1e-2, 80)),
    "small box": lambda e, f: staggered(e, even(f.box / 5, 400)),
    "equal splines": lambda e, f: bsplines(e, _knots(f, 50), (5, 5)),
    "hats": lambda e, f: bsplines(e, _knots(f, 120), (1, 1), 2),
    "unequal splines": lambda e, f: bsplines(e, _knots(f, 50), (4, 5)),
    "balanced gaussians": lambda e, f: gaussians(e, _exponents(f), is_balanced=True),
    "equal gaussians": lambda e, f: gaussians(e, _exponents(f), is_balanced=False),
}


def problem_of(field, kappa):
    return Problem(kappa=kappa, **FIELDS[field].settings)


@cache
def output_of(solver, field, kappa):
    """The whole spectrum, as the keywords of `audit`."""
    arrays = SOLVERS[solver](Equation(kappa, *FIELDS[field].potentials), FIELDS[field])
    return dict(zip(("energies", "r", "F", "G", "r_G"), arrays, strict=False))


def lowest_of(solver, field, kappa, count):
    """The energies, r, F and G of the lowest levels above the negative continuum."""
    output = output_of(solver, field, kappa)
    kept = np.flatnonzero(output["energies"] > -(137**2))[:count]
    return output["energies"][kept], output["r"], output["F"][:, kept], output["G"][:, kept]


@cache
def audit_of(solver, field, kappa):
    return audit(problem_of(field, kappa), **output_of(solver, field, kappa))


def kinds(report):
    return [finding.kind for finding in report.findings]


def bound(report, attribute="verdicts"):
    return [getattr(report, attribute)[i] for i in report.bound]
