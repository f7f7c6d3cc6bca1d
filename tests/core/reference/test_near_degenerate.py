"""Equal wells far apart: levels that all but coincide."""

import numpy as np
import pytest

from dirac_core import AccuracyWarning, Problem, radial_integral, solve, true_levels

pytestmark = pytest.mark.filterwarnings("error::dirac_core.AccuracyWarning")


def wells(*centres):
    """With c so large that an s level does not feel where its well is."""
    return Problem(
        Z=0, kappa=-1, c=1e6, potential=lambda r: sum(-2 * np.exp(-((r - a) ** 2)) for a in centres)
    )


@pytest.mark.parametrize(
    "centres", [(40, 55), (40, 58), (40, 60), (40, 70), (40, 70, 100), (40, 1000), (40, 1003)]
)
def test_their_functions_are_orthonormal_and_solve_the_equations(centres):
    count = len(centres)
    result, alone = true_levels(wells(*centres), count), true_levels(wells(40), 1)
    np.testing.assert_allclose(result.energies, alone.energies[0], rtol=1e-9)
    overlaps = [[radial_integral(result, i, result, j) for j in range(count)] for i in range(count)]
    np.testing.assert_allclose(overlaps, np.eye(count), atol=1e-12)
    assert result.misfits.max() < 1e-9
    # However they mix, together they put one particle into each well.
    density = sum(result.wavefunction(i, centres)[0] ** 2 for i in range(count))
    np.testing.assert_allclose(density, alone.wavefunction(0, 40)[0] ** 2, rtol=1e-5)


def test_the_clouds_find_one_twin_alone():
    alone = true_levels(wells(40), 1).energies[0]
    assert solve(wells(40, 70), levels=1).energies[0] == pytest.approx(alone, rel=1e-8)


@pytest.mark.parametrize("levels", [1, 2])
def test_what_depends_on_the_mixture_warns_even_if_the_twin_was_not_asked_for(levels):
    result = true_levels(wells(40, 70), levels)
    assert (result.levels, result.energies.size) == (levels, levels)
    assert "Levels 1 and 2 are nearly degenerate" in result.warnings[0]
    with pytest.warns(AccuracyWarning, match="mixture"):
        radial_integral(result, 0, result, 0, 1)


def test_a_splitting_that_is_resolved_shares_each_level_between_the_wells():
    result = true_levels(wells(40, 48), 2)
    assert result.warnings == ()
    assert [radial_integral(result, i, result, i, 1) for i in (0, 1)] == pytest.approx([44, 44])
