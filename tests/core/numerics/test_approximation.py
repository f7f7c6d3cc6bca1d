"""The one adaptive approximation and the one collocation, against closed forms."""

import numpy as np
import pytest

from dirac_core.numerics.chebyshev import (
    Piecewise,
    chebyshev_radii,
    halve_until_resolved,
    last_terms,
    polynomials,
    to_series,
)
from dirac_core.numerics.collocation import collocate, homogeneous_slopes
from dirac_core.numerics.quadrature import NARROWEST, unit_rule


def approximated(function, most):
    def series(left, right):
        return function(chebyshev_radii(left, right, 16)) @ to_series(16)

    edges, _ = halve_until_resolved(
        np.array([0.1, 10.0]),
        lambda left, right: last_terms(series(left, right))[None],
        lambda widths, misses: misses[0] / 1e-13 * (widths > NARROWEST),
        most,
    )
    return Piecewise(edges, series(edges[:-1], edges[1:])[:, None])


def test_halving_resolves_a_function_and_closes_in_on_its_jump():
    def function(r):
        return np.sin(3 * r) + (r > np.pi)

    found, r = approximated(function, 1000), np.geomspace(0.1, 10, 5001)
    assert found(r)[0] == pytest.approx(function(r), abs=1e-12)
    assert np.abs(found.edges - np.pi).min() < 1e-13
    assert approximated(function, 7).edges.size == 2 + 7


@pytest.mark.parametrize("count", [2, 3, 16, 17, 19, 25])
def test_polynomials_are_cosines(count):
    angles = np.linspace(0, np.pi, 50)
    cosines = np.cos(np.outer(np.arange(count), angles))
    assert polynomials(np.cos(angles), count) == pytest.approx(cosines, abs=1e-13)


@pytest.mark.parametrize("offsets", [[3, -3, 40], [3, 0, -0.2], [0, 0, 0]])
def test_eliminating_one_equation_changes_nothing_even_where_its_coupling_vanishes(offsets):
    x, rng = unit_rule(16)[0], np.random.default_rng(1)
    matrix = rng.normal(size=(3, 2, 2, 1)) + rng.normal(size=(3, 2, 2, 1)) * x
    matrix[:, 0, 1] = np.array(offsets)[:, None] + x - x[7]
    whole = collocate(matrix)[1].transpose(1, 3, 0, 2)
    assert homogeneous_slopes(matrix) == pytest.approx(whole, abs=1e-13 * np.abs(whole).max())


def test_collocation_gives_a_driven_oscillator():
    x, matrix = unit_rule(12)[0], np.array([[0.0, 1], [-1, 0]])[None, :, :, None] * np.ones(12)
    y, slopes = collocate(matrix, np.array([[0 * x, 1 + 0 * x]]))
    cos, sin = np.cos(x), np.sin(x)
    assert np.transpose(y[0]) == pytest.approx(
        np.array([[cos, -sin], [sin, cos], [1 - cos, sin]]).swapaxes(1, 2)
    )
    assert slopes[0, :, :, 2] == pytest.approx(np.array([sin, cos]))
