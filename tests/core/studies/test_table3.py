"""The paper's main case: Z = 118, |κ| = 2, in the box [0, 55]."""

import numpy as np
import pytest

from dirac_core import Method, Problem, solve
from dirac_core.studies.paper_checks.tables import printed_data


def solved(kappa, **method):
    return solve(Problem(Z=118, kappa=kappa), Method(**{"r_max": 55, **method}))


def not_genuine(result):
    return {i + 1: verdict for i, verdict in enumerate(result.verdicts) if verdict != "genuine"}


def test_galerkin_has_both_kinds_for_positive_kappa():
    result = solved(2, stabilization="none")
    assert not_genuine(result) == {1: "coincidence", 14: "instilled"}
    assert result.energies[0] == pytest.approx(-1829.63075, abs=1e-5)


def test_galerkin_has_only_the_instilled_level_for_negative_kappa():
    assert not_genuine(solved(-2, stabilization="none")) == {14: "instilled"}


@pytest.mark.parametrize("kappa", [2, -2])
@pytest.mark.parametrize(("stabilization", "tolerance"), [("none", 2e-6), ("theorem", 5e-5)])
def test_fifteen_genuine_levels(kappa, stabilization, tolerance):
    result = solved(kappa, stabilization=stabilization)
    assert result.genuine.size == 15
    np.testing.assert_allclose(result.genuine, result.reference, rtol=tolerance)
    assert result.warnings == ()


@pytest.mark.parametrize("kappa", [2, -2])
@pytest.mark.parametrize("r_max", [55, None])
def test_cpg_has_no_spurious_level(kappa, r_max):
    assert solved(kappa, r_max=r_max).verdicts == ("genuine",) * 15


def test_the_automatic_box_shows_the_same_spurious_levels():
    result = solved(2, stabilization="none", r_max=None)
    assert not_genuine(result) == {1: "coincidence", 14: "instilled"}


def test_exact_levels_are_the_printed_ones():
    printed = printed_data()
    result = solve(Problem(Z=118, kappa=-2, c=printed["c"]), Method())
    np.testing.assert_allclose(result.reference, printed["exact_Z118_kappa_minus2"], rtol=1e-11)


def test_states_have_their_names():
    result = solved(2, stabilization="none")
    assert result.names[:3] == (None, "3d3/2", "4d3/2")
    assert result.index("4d3/2") == 2
