"""Anywhere in the settings space: a finite result with truthful verdicts, or a SettingsError."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dirac_core import SettingsError, radial_integral, solve
from dirac_core.numerics.quadrature import gauss_rule
from dirac_core.settings import SETTINGS
from dirac_core.settings.parsing import parse_value, split_settings


def anywhere(spec):
    if spec.choices:
        return st.sampled_from(list(spec.choices))
    if spec.kind is str:
        return st.sampled_from(["-Z*exp(-r)", "-2*(r < 1)", "0.1/(1 + r^2)"])
    low, high = spec.limits
    if spec.kind is int:
        return st.integers(low, high)
    if low < 0:
        return st.floats(low, high)
    exponents = st.floats(np.log10(low or 1e-9), np.log10(high))
    return exponents.map(lambda exponent: min(max(10**exponent, low), high))


REQUIRED = {
    "Z": st.integers(1, 175),
    "kappa": st.integers(-4, 4) | anywhere(SETTINGS["kappa"]),
    "n": st.integers(10, 220),  # larger ones only take longer
    "levels": st.integers(1, 8),
}
OPTIONAL = {n: anywhere(spec) for n, spec in SETTINGS.items() if n not in (*REQUIRED, "tol")}


@st.composite
def all_settings(draw):
    # A few changes at a time, or nearly every draw would be refused.
    names = draw(st.lists(st.sampled_from(list(OPTIONAL)), max_size=6, unique=True))
    return draw(st.fixed_dictionaries(REQUIRED | {name: OPTIONAL[name] for name in names}))


@pytest.mark.filterwarnings("ignore::dirac_core.AccuracyWarning")
@pytest.mark.slow
@settings(max_examples=200)
@given(all_settings())
def test_any_settings(values):
    try:
        result = solve(*split_settings(values), levels=values["levels"])
    except SettingsError:
        return
    assert np.isfinite(result.eigenvalues).all()
    assert np.all(np.diff(result.energies) >= 0)
    assert result.energies[0] > -2 * result.problem.rest_energy
    assert "nan" not in " ".join(result.evidence + result.warnings).split()
    assert result.genuine.size == result.levels or result.warnings or result.spurious.size

    r, weights = (a.ravel() for a in gauss_rule(result.nodes, 24))
    true = np.array([result.reference_wavefunction(k, r) for k in range(result.levels)])
    for i, judgement in enumerate(result.judgements):
        overlaps = (true * result.wavefunction(i, r) * weights).sum(axis=(1, 2)) ** 2
        overlaps /= radial_integral(result, i, result, i)
        if judgement.verdict == "genuine" and judgement.true_index < result.levels:
            assert overlaps[judgement.true_index] > 0.75
        elif judgement.verdict in ("instilled", "coincidence"):
            # No true level lies twice as deep as the lowest, so one there may resemble it in part.
            is_far_beneath = result.energies[i] < result.reference[0] - abs(result.reference[0])
            assert overlaps[0] < 0.82 if is_far_beneath else overlaps.sum() < 0.15
        if judgement.verdict == "coincidence":
            assert result.problem.kappa > 0


@settings(max_examples=500)
@given(st.sampled_from(list(SETTINGS.values())), st.text() | st.text("0123456789+-.,eE −"))
def test_any_text(spec, text):
    try:
        value = parse_value(spec, text)
    except SettingsError:
        return
    assert spec.check(value) == value
