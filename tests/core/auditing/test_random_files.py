"""Sound and broken solvers, saved in random layouts and conventions."""

from collections import Counter

import numpy as np
from scipy.interpolate import CubicSpline

from dirac_core import Problem, SettingsError
from dirac_core.auditing import audit_file

from .other_solvers import Equation, bsplines, central, chebyshev, staggered
from .saved_files import EV, FM, LAYOUTS, C, encoded


def _staggered(equation, r):
    energies, r, F, G, r_G = staggered(equation, np.geomspace(r[0], r[-1], 2 * r.size))
    return energies, r, F, CubicSpline(r_G, G)(r)


def _splines(degrees):
    return lambda equation, r: bsplines(
        equation, np.r_[0, np.geomspace(20 * r[0], r[-1], 35)], degrees
    )


SOUND = {
    "staggered": _staggered,
    "splines": _splines((4, 5)),
    "collocation": lambda equation, r: chebyshev(equation, r[-1], 50),
}
# Each spoils the levels of a sound solver, or else is a solver.
FAULTS = {
    "no G": lambda E, r, F, G: (E, r, F, 0 * G),
    "G shifted": lambda E, r, F, G: (E, r, F, np.roll(G, 1, axis=1)),
    "exchanged": lambda E, r, F, G: (np.r_[E[1::-1], E[2:]], r, F, G),
    "skipped": lambda E, r, F, G: (np.delete(E, 1), r, np.delete(F, 1, 1), np.delete(G, 1, 1)),
    "doubled": central,
    "coincidence": _splines((5, 5)),
}


def outcome(seed, is_sound):
    rng = np.random.default_rng([seed, is_sound])
    fault = None if is_sound else rng.choice(list(FAULTS))
    Z = int(rng.integers(1, 101))
    kappa = int(rng.choice([1, 2] if fault == "coincidence" else [-2, -1, -1, 1, 2]))
    r = (
        np.geomspace(10 ** rng.uniform(-3.5, -2.5), rng.uniform(120, 200), rng.integers(100, 160))
        / Z
    )
    is_solver = fault in ("doubled", "coincidence")
    solver = FAULTS[fault] if is_solver else SOUND[rng.choice(list(SOUND)[: 3 if kappa < 0 else 2])]
    E, r, F, G = (np.real(each) for each in solver(Equation(kappa, lambda r: -Z / r), r))
    kept = np.argsort(E)[np.sort(E) > -C * C][: rng.integers(1 if is_sound else 3, 5)]
    kept = kept[rng.integers(kept.size) :] if is_sound else kept
    E, F, G = E[kept], F[:, kept], G[:, kept]
    if fault and not is_solver:
        E, r, F, G = FAULTS[fault](E, r, F, G)
    E = [E, -E, E + C * C][rng.integers(3)] * rng.choice([1, 1, 2, EV])
    G = G * rng.choice([1, 1, -1, 2 * C])
    if rng.random() < 0.3:
        F, G = (part / np.maximum(r, 1e-99)[:, None] for part in (F, G))
    layout = rng.choice([name for name in LAYOUTS if (name, fault) != ("no energies", "exchanged")])
    content = LAYOUTS[layout](E, r * rng.choice([1, 1, FM]), F, G)
    try:
        return audit_file(Problem(Z=Z, kappa=kappa), encoded(content)).outcome, fault, layout
    except SettingsError:
        return "undecided", fault, layout


def test_a_sound_solver_is_never_blamed_and_seldom_left_undecided():
    outcomes = Counter(outcome(seed, is_sound=True)[0] for seed in range(30))
    assert outcomes.keys() <= {"clean", "undecided"}
    assert outcomes["undecided"] <= 2


def test_a_broken_solver_is_never_clean_and_a_spurious_level_is_seldom_left_undecided():
    found = [outcome(seed, is_sound=False) for seed in range(30)]
    assert "clean" not in [verdict for verdict, *_ in found]
    due = {"doubled": "polluted", "coincidence": "polluted", "skipped": "incomplete"}
    assert all(verdict in ("undecided", due.get(fault)) for verdict, fault, _ in found)
    decidable = [verdict for verdict, fault, _ in found if fault in due]
    assert decidable.count("undecided") <= 0.15 * len(decidable)
