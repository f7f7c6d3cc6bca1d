"""The second witness, and what the evidence says with it."""

import numpy as np
import pytest

from dirac_core import Method, Problem, solve
from dirac_core.forms.interface import States
from dirac_core.judging.misfit import equation_misfits
from dirac_core.judging.overlaps import Comparison
from dirac_core.judging.verdicts import SPURIOUS, judge
from dirac_core.numerics.quadrature import gauss_rule
from dirac_core.reference.coulomb import CoulombState
from dirac_core.settings.method import BASES

OG = Problem(Z=118, kappa=2)
TRUE = np.array([CoulombState(OG, k).energy for k in range(3)])
MIRROR = CoulombState(OG.replace(kappa=-2), 0).energy


def test_an_exact_state_has_none_and_a_zigzag_nearly_one():
    r, weights = (array.ravel() for array in gauss_rule(np.geomspace(1e-6, 2, 2000), 3))

    def misfit(wave):
        values, above, below = (
            (np.array(CoulombState(OG, 0).wavefunction(x)) * wave(x))[..., None]
            for x in (r, r * (1 + 1e-7), r * (1 - 1e-7))
        )
        states = States(*values, *((above - below) / (2e-7 * r[:, None])))
        return equation_misfits(OG, TRUE[:1], states, r, weights)[:, 0]

    assert misfit(np.ones_like).max() < 1e-7
    assert 0.9 < misfit(lambda x: np.cos(200 * np.log(x))).min() <= 1


@pytest.mark.parametrize("seed", range(8))
def test_it_tells_spurious_from_genuine_by_itself(seed):
    rng = np.random.default_rng(seed)
    problem = Problem(Z=rng.integers(1, 119), kappa=rng.choice([1, 2, 3]))
    method = Method(n=rng.integers(300, 600), nu=rng.uniform(1.3, 2.7), stabilization="none")
    result = solve(problem, method, levels=8)
    overlaps = np.array([judgement.overlap for judgement in result.judgements])
    assert result.misfits[overlaps < 0.01].min() > 0.5
    assert result.misfits[overlaps > 0.9999].max() < 0.2


@pytest.mark.parametrize("basis", BASES)
def test_it_falls_with_the_cells_in_every_basis(basis):
    coarse, fine = (solve(OG, Method(basis=basis, n=n), levels=2) for n in (100, 400))
    assert 0 < fine.misfits.max() < coarse.misfits.max() / 3
    assert fine.verdicts == ("genuine",) * 2


def verdicts(strangers, misfit=0.9, trapped=()):
    """Of levels that resemble nothing, beside three perfect ones."""
    count = len(strangers)
    comparison = Comparison(
        np.zeros((0, 0)),
        np.vstack([np.zeros((count, 3)), np.eye(3)]),
        np.r_[[99] * count, 0, 1, 2],
        np.r_[[misfit] * count, 0, 0, 0],
        np.isin(np.arange(count + 3), trapped).astype(float),
    )
    return judge(np.r_[strangers, TRUE].astype(complex), comparison, TRUE, OG, Method())[:count]


def test_a_level_that_satisfies_the_equation_is_never_spurious():
    assert verdicts([-600.0])[0].verdict == "instilled"
    (fitting,) = verdicts([-600.0], misfit=0.01)
    assert fitting.verdict == "unresolved"
    assert "misfit is only 0.01" in fitting.evidence


def test_only_the_true_copy_is_a_coincidence():
    below, copy, twin = verdicts([1.2 * MIRROR, MIRROR, 0.9999 * MIRROR])
    assert [j.verdict for j in (below, copy, twin)] == ["instilled", "coincidence", "instilled"]
    assert "level 2 is the closer copy" in twin.evidence
    assert verdicts([MIRROR], trapped=[0])[0].verdict == "instilled"
    assert all("complex pair" in j.evidence for j in verdicts([MIRROR - 1j, MIRROR + 1j]))


def test_the_evidence_says_when_a_state_is_trapped_at_the_wall():
    result = solve(OG, Method(nu=3.5, r_max=55))
    for i in result.positions(*SPURIOUS):
        F = result.wavefunction(i, result.nodes)[0]
        assert np.abs(F).argmax() > result.method.n - 10
        assert "trapped at the far wall" in result.evidence[i]
    assert result.spurious.size == 2
    assert "wall" not in " ".join(solve(OG, Method(stabilization="none")).evidence)


def test_a_genuine_level_that_carries_a_zigzag_says_so():
    """With hats, Galerkin's zigzag branch passes close to true levels and mixes in."""
    result = solve(Problem(Z=118, kappa=-1), Method(basis="fem", n=200, stabilization="none"))
    rough = [i for i in result.positions("genuine") if result.misfits[i] > 0.4]
    assert rough
    for i in rough:
        assert result.judgements[i].sign_changes > result.judgements[i].true_index
        assert "zigzag" in result.evidence[i]
    assert "zigzag" not in " ".join(solve(OG, Method()).evidence)
