"""The rules by which the dial and the whole spectrum are put in order."""

import pytest

from dirac_core import Method, Problem
from dirac_core.studies import potential_curves, whole_spectrum
from dirac_core.studies.stability.dial import DialSpectrum, dial_scales, trace_paths


@pytest.mark.parametrize(
    ("Z", "rule", "first"),
    [(118, "theorem", 3.16e-4), (1, "theorem", 3.16e-6), (1, "scaled", 3.16e-4)],
)
def test_the_dial_starts_lower_where_the_rule_is_too_large(Z, rule, first):
    assert dial_scales(Problem(Z=Z, kappa=1), Method(stabilization=rule))[:2] == (0, first)


def test_an_extra_level_that_is_gone_by_the_next_frame_leaves_through_the_top():
    frames = [
        DialSpectrum(0.0, (-3.0, -1.0), ("instilled", "genuine"), (None, 0)),
        DialSpectrum(1.0, (-1.0,), ("genuine",), (0,)),
    ]
    (extra,) = (path for path in trace_paths(frames, -100.0) if path.kind == "instilled")
    assert (extra.scales[-1], extra.energies[-1]) == pytest.approx((1, -1))


@pytest.mark.parametrize(("share", "lift"), [(0.5, 0.5), (1.5, 0.0)])
def test_only_a_low_peak_of_v_minus_s_sets_the_antiparticles_levels_apart(share, lift):
    problem = Problem(Z=1, kappa=-1, c=10, formula=f"{100 * share}*step(r - 20)")
    spectrum = whole_spectrum(problem, Method(n=60, r_max=30))
    assert spectrum.lift == pytest.approx(lift * problem.rest_energy, rel=1e-3)


@pytest.mark.parametrize(("levels", "is_logarithmic"), [(1, False), (6, True)])
def test_a_potential_is_drawn_against_log_r_if_its_levels_differ_in_size(levels, is_logarithmic):
    assert potential_curves(Problem(Z=1, kappa=-1), levels).is_logarithmic is is_logarithmic
