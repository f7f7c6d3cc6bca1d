"""Random states, operators and forms of the potential, against finite elements.

The environment variable RANDOM_SUMS asks for a larger sample.
"""

import os
import re
import warnings
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pytest
from scipy.special import erf

from dirac_core import Problem, SettingsError, second_order_sum
from dirac_core.sums.perturbation import OPERATORS
from dirac_core.units import FM_PER_BOHR, SPEED_OF_LIGHT

from .elements import Field, second_order

SAMPLES = int(os.environ.get("RANDOM_SUMS", "60"))
NAMES = {"exp": np.exp, "erf": erf, "where": np.where, "tanh": np.tanh}


def function_of(text):
    return lambda r: eval(text, NAMES | {"r": r}) + 0 * r


@dataclass(frozen=True)
class Well:
    V: str
    S: str = "0"
    size: float = 1.0
    c: float = SPEED_OF_LIGHT
    mass: float = 1.0
    charge: float = 0.0  # at the origin
    cuts: tuple = ()
    built_in: dict | None = None  # the settings that give the same without a formula
    most_kappa: int = 12


def random_well(rng):
    Z = int(rng.choice([rng.integers(1, 20), rng.integers(20, 119)]))
    kind, depth, width = rng.integers(9), rng.uniform(15, 40), rng.uniform(1.5, 3)
    c = 10 ** rng.uniform(1, 4)
    if kind == 0:
        return Well(f"-{Z}/r", size=1 / Z, charge=Z, built_in={"Z": Z}, most_kappa=40)
    if kind in (1, 2):
        fm = rng.uniform(0.6, 1.2) * (0.6 + 1.1 * Z ** (1 / 3))
        mass = float(rng.choice([1, 1, 206.768]))
        rms, nucleus = fm / FM_PER_BOHR, ("uniform", "gaussian")[kind - 1]
        R, built_in = (5 / 3) ** 0.5 * rms, {"Z": Z, "nucleus": nucleus, "rms_radius_fm": fm}
        ball = f"-{Z}*where(r < {R}, (3 - (r/{R})**2)/(2*{R}), 1/r)"
        V = ball if kind == 1 else f"-{Z}*erf({1.5**0.5 / rms}*r)/r"
        return Well(V, size=1 / Z / mass, mass=mass, cuts=(R,), built_in=built_in)
    if kind == 3:
        return Well(f"-(1 + {Z - 1}*exp(-{width}*r))/r", size=1 / Z, charge=Z, most_kappa=6)
    if kind == 4:  # an oscillator, whose equal V and S keep Klein's paradox away
        return Well(*[f"{depth / 80}*r**2"] * 2, c=c, most_kappa=40)
    shape = [
        f"exp(-(r/{width})**2)",
        f"(1 - tanh(2*(r - {width})))/2",
        f"(r < {width})",
        f"(exp(-r**2) + exp(-(r - {2 * width})**2))",
    ][kind - 5]
    S = f"{rng.uniform(-0.3, 0.3) * depth}*{shape}" if rng.random() < 0.5 else "0"
    return Well(f"-{depth}*{shape}", S, c=c, cuts=(width,), most_kappa=5)


def random_rows(rng, well, function, kappa):
    """Sparse or dense, exact or rounded, and starting and ending early or late."""
    first = well.size * 10 ** rng.uniform(-7, -1.3)
    last = 10 ** rng.uniform(0.7, 1.7) * (well.size * (1 + kappa**2) if well.size != 1 else 2)
    x = np.linspace(0, 1, int(10 ** rng.uniform(1.8, 3.2)))
    r = first * (last / first) ** x if rng.random() < 0.7 else first + last * x**2
    digits = rng.choice([5, 8, 16, 16])
    return r, np.array([float(f"{value:.{digits}e}") for value in function(r)])


def random_problem(rng, well, kappa):
    """The well in one of the forms in which a user can give it."""
    form = rng.choice(["formula", "function", "table", *["built in"] * 2 * bool(well.built_in)])
    parts = {"": well.V} | ({"scalar_": well.S} if well.S != "0" else {})
    settings = {"Z": 0}
    for prefix, text in parts.items():
        function = function_of(text)
        if form == "built in":
            settings = well.built_in
        elif form == "formula":
            settings[f"{prefix}formula"] = text
        else:
            rows = form == "table" and random_rows(rng, well, function, kappa)
            settings[f"{prefix}potential"] = rows or function
    return form, Problem(kappa=kappa, c=well.c, mass=well.mass, **settings)


def random_factor(rng, well, kappa):
    """What the product is given; the same as a function; and its jumps. O·ψ has a finite norm."""
    scale = well.size * rng.uniform(0.5, 2) * (abs(kappa) if well.size != 1 else 1)
    gamma = np.sqrt(kappa**2 - (well.charge / well.c) ** 2)
    if rng.random() < 0.7:
        powers = [-3, -2, -1, -1, 0, 1, 1, 2, 4, rng.uniform(-2, 3)]
        power = max(float(rng.choice(powers)), -0.25 - gamma)
        return power, lambda r: r**power, ()
    text = rng.choice([f"exp(-r/{scale})", f"1/(1 + (r/{scale})**2)", f"1.0*(r < {scale})"])
    return function_of(text), function_of(text), (scale,)


def compare(seed):
    """The form of the potential, the product's sum, the other method's, and that one's rounding."""
    rng = np.random.default_rng(seed)
    well = random_well(rng)
    kappa, far = (
        int(rng.choice([-1, 1]) * np.exp(rng.uniform(0, np.log(well.most_kappa + 1)))) for _ in "ab"
    )
    other = int(rng.choice([kappa, -kappa, kappa + 1, kappa - 1, far, far, -1, 1])) or kappa
    level, operator = int(rng.choice([0, 0, 1, 2])), str(rng.choice([*OPERATORS, *["FF+GG"] * 4]))
    power, factor, cuts = random_factor(rng, well, kappa)
    form, problem = random_problem(rng, well, kappa)
    with warnings.catch_warnings(action="ignore"):
        found = second_order_sum(problem, power, kappa=other, operator=operator, level=level)
    field = Field(function_of(well.V), function_of(well.S), well.c, well.mass, well.size, well.cuts)
    leaves_out = other == kappa or bool(found.left_out)
    right = second_order(field, kappa, found.energy, other, factor, operator, leaves_out, cuts)
    return str(form), found, *right


@pytest.mark.slow
def test_random_sums_are_right_within_their_estimates():
    sharp = Counter()
    for seed in range(SAMPLES):
        try:
            form, found, right, rounding = compare(seed)
        except SettingsError as refusal:
            assert re.search("is not bound|binds no level", str(refusal)), seed  # noqa: PT017
            continue
        allowed = found.error_estimate * abs(found.value) + rounding
        # A table's estimate is of first order in its error, and so only a guide once it is large.
        is_bounded = form != "table" or found.error_estimate < 0.01
        # The elements cannot see a gap that is below the rounding of the energies.
        gaps = [abs(term.energy / found.energy - 1) for term in found.terms if term.energy]
        if is_bounded and min(gaps, default=1) > 1e-11:
            assert abs(found.value - right) <= allowed, seed
        if found.error_estimate > (1e-5 if form == "table" else 1e-8):
            assert any("estimated relative error" in text for text in found.warnings), seed
        sharp[form] += allowed < (1e-5 if form == "table" else 1e-8) * abs(right)
    assert len(sharp) == 4
    assert min(sharp.values()) >= SAMPLES / 20, sharp
