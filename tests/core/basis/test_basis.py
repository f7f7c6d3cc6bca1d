"""One suite over every basis."""

import numpy as np
import pytest

from dirac_core import Method, Problem
from dirac_core.basis.clouds import Clouds
from dirac_core.basis.enrichments import ENRICHMENTS
from dirac_core.forms.discretisation import build_basis, complete, place_nodes, shared_form

OG = Problem(Z=118, kappa=-2)
METHODS = [
    *({"enrichment": name} for name in ENRICHMENTS),
    *({"nu": nu} for nu in (1.05, 1.5, 2.0, 3.0, 4.0)),
    *({"order": order, "nodes": "log-sqrt"} for order in (2, 3, 4, 5)),
    {"basis": "fem"},
    {"basis": "dkb", "order": 2},
]


def basis_for(**settings):
    return build_basis(OG, complete(OG, Method(n=300, **settings)))


def in_every_cell(basis):
    """Random points, so the transition cells are always among them."""
    widths = np.diff(basis.nodes)
    shares = np.random.default_rng(1).uniform(0.01, 0.99, (3, widths.size))
    return (basis.nodes[:-1] + shares * widths).ravel(), np.tile(widths, 3)


@pytest.mark.parametrize("settings", METHODS, ids=str)
def test_partitions_of_unity_and_nullity(settings):
    basis = basis_for(**settings)
    r, h = in_every_cell(basis)
    values, slopes = basis.evaluate(r)
    # One-sided fits of high order lose digits to the moment matrix's conditioning.
    rounding = 1e-13 * 30 ** (settings.get("order", 1) - 1)
    np.testing.assert_allclose(values.sum(axis=1), 1, atol=rounding, rtol=0)
    np.testing.assert_allclose(slopes.sum(axis=1) * h, 0, atol=100 * rounding)


@pytest.mark.parametrize("settings", METHODS, ids=str)
def test_derivatives_agree_with_finite_differences(settings):
    basis = basis_for(**settings)
    r, h = in_every_cell(basis)
    step = 1e-5 * h
    difference = (basis.evaluate(r + step)[0] - basis.evaluate(r - step)[0]).toarray()
    scaled_slopes = basis.evaluate(r)[1].toarray() * h[:, None]
    np.testing.assert_allclose(difference / 2e-5, scaled_slopes, atol=1e-4)


@pytest.mark.parametrize("settings", METHODS, ids=str)
def test_only_the_end_functions_live_at_the_ends(settings):
    basis = basis_for(**settings)
    at_ends = basis.evaluate(basis.nodes[[0, -1]])[0].toarray()
    np.testing.assert_allclose(at_ends, np.eye(basis.size)[[0, -1]], atol=1e-14)


@pytest.mark.parametrize("order", [1, 2, 3, 4, 5])
@pytest.mark.parametrize("hats", [2, 5])
def test_polynomials_are_reproduced_wherever_there_are_clouds(order, hats):
    nodes = np.linspace(1, 2, 31) ** 2
    r = np.linspace(nodes[hats - 1], nodes[-hats], 400)[1:-1]
    values = Clouds.on(nodes, order + 0.6, order, hats=hats).evaluate(r)[0]
    np.testing.assert_allclose(values @ nodes**order, r**order, rtol=1e-8)


def test_shifted_clouds_reproduce_the_exponential_but_not_the_2s_function():
    nodes = np.linspace(0, 6, 31)
    r = np.linspace(nodes[1], nodes[-2], 200)[1:-1]

    def miss(name, function):
        values = Clouds.on(nodes, 2.2, enrichment=name).evaluate(r)[0]
        return np.abs(values @ function(nodes) - function(r)).max()

    assert miss("1s", lambda x: np.exp(-x)) < 1e-13
    assert miss("2s", lambda x: x * (1 - x / 2) * np.exp(-x / 2)) > 1e-4


def test_exponential_nodes_follow_the_papers_formula():
    nodes = place_nodes(OG, Method(n=50, eps=1e-4, r_min=0.01, r_max=9))
    logs = np.log(0.01 + 1e-4) + np.log((9 + 1e-4) / (0.01 + 1e-4)) * np.arange(51) / 50
    np.testing.assert_allclose(nodes, np.exp(logs) - 1e-4, rtol=1e-12)


def test_log_sqrt_nodes_are_even_in_their_coordinate():
    s = place_nodes(OG, Method(n=50, eps=1e-4, r_max=9, nodes="log-sqrt")) + 1e-4
    steps = np.diff(np.log(s) + 1.5 * np.sqrt(118 * s))
    np.testing.assert_allclose(steps, steps[0], rtol=1e-10)


def test_theorem_1_has_a_closed_form_for_hat_functions():
    form, _ = shared_form(OG, Method(basis="fem", n=80), 5)
    np.testing.assert_allclose(form.tau("theorem"), np.diff(form.basis.nodes, 2) / 3, rtol=1e-9)


def test_lemma_2_follows_from_the_papers_table_2():
    form, _ = shared_form(OG, Method(n=80), 5)
    before, after = np.diff(form.basis.nodes)[:-1], np.diff(form.basis.nodes)[1:]
    from_rows = (3 / 70 * after * (after - before)) / (17 / 70 * (before + after))
    np.testing.assert_allclose(form.tau("fem"), from_rows, rtol=1e-12)
