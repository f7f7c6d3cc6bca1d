"""Each threshold of the judge from both sides, and the worst pollution that it has met."""

import numpy as np
import pytest

from dirac_core import Method, Problem, solve
from dirac_core.judging.criteria import Case
from dirac_core.judging.overlaps import Comparison
from dirac_core.judging.verdicts import SPURIOUS, judge_case

ION = (-1.0, -0.25, -0.11)
WELL = (-0.125, 3.3, 9.3)  # confined, so that the spacing dwarfs the energy
CROWDED = (-1.0, -0.9, -0.8)


def judged(energy, overlaps=(0, 0, 0), misfits=(0.9, 0.9), others=(1, 1, 1), **facts):
    """One level, beside one other for each true state, which it supplies by the share `others`."""
    truth = np.array(facts.get("truth", ION))
    of_equations = np.c_[misfits, np.zeros((2, 3))]
    comparison = Comparison(
        np.zeros((0, 0)),
        np.vstack([overlaps, np.diag(others)]).astype(float),
        np.r_[facts.get("sign_changes", 99), 0, 1, 2],
        of_equations.min(axis=0),
        np.r_[facts.get("at_wall", 0), 0, 0, 0],
        of_equations,
    )
    mirror = facts.get("mirror")
    case = Case(
        np.r_[energy, truth].astype(complex), comparison, truth, 1 if mirror else -1, mirror
    )
    return judge_case(case, "the nodes")[0]


def lowest(energy, overlap=1.0, misfit=0.0, sign_changes=0, **facts):
    """The only candidate for the lowest true state."""
    return judged(
        energy, (overlap, 0, 0), (misfit, misfit), (0, 1, 1), sign_changes=sign_changes, **facts
    )


def alone(energy, misfits=(0.9, 0.9), **facts):
    """Like nothing, with no true state supplied."""
    return judged(energy, misfits=misfits, others=(0, 0, 0), **facts)


@pytest.mark.parametrize(
    ("level", "passes", "fails", "verdict"),
    [
        (lambda x: lowest(-1, overlap=x), 0.81, 0.79, "genuine"),
        (lowest, -0.901, -0.899, "genuine"),
        (lowest, -1.099, -1.101, "genuine"),
        (lambda x: lowest(x, truth=CROWDED), -0.976, -0.974, "genuine"),
        (lambda x: lowest(x, truth=WELL), -0.113, -0.112, "genuine"),
        (lambda x: lowest(x, truth=(-1, -1 + 1e-9, -0.5)), -1.0009, -1.0011, "genuine"),
        (lambda x: lowest(x, truth=(1e-9, 1, 2)), 0.0009, 0.0011, "genuine"),
        (lambda x: judged(-0.5, overlaps=(x, x, 0)), 0.049, 0.051, "instilled"),
        (lambda x: judged(-0.5, misfits=(x, 1)), 0.41, 0.39, "instilled"),
        (lambda x: judged(-0.5, others=(x, 1, 0)), 0.81, 0.79, "instilled"),
        (lambda x: judged(-0.5, others=(1, x, 0)), 0.81, 0.79, "instilled"),
        (judged, -0.12, -0.10, "instilled"),
        (lambda x: judged(x, overlaps=(0.2, 0, 0)), -1.101, -1.099, "instilled"),
        (lambda x: judged(-1.5, (0.2, 0, 0), misfits=(0, x)), 0.41, 0.39, "instilled"),
        (lambda x: judged(-1.5, (0.15, 0, 0), others=(x, 1, 1)), 0.81, 0.79, "instilled"),
        (lambda x: judged(-1.5, (0, x, 0), others=(1, 0.6, 1)), 0.29, 0.31, "instilled"),
        (lambda x: judged(-1.5, (0, 0.9, 0), others=(1, x, 1)), 0.81, 0.79, "instilled"),
        (alone, -2.01, -1.99, "instilled"),
        (lambda x: alone(x, truth=WELL), -3.56, -3.54, "instilled"),
        (lambda x: alone(-9, misfits=(0, x)), 0.41, 0.39, "instilled"),
        (lambda x: lowest(-9, overlap=x, misfit=0.9), 0.29, 0.31, "instilled"),
        (lambda x: lowest(-9, overlap=0.5, misfit=0.9, sign_changes=x), 1, 0, "instilled"),
        (lambda x: lowest(-9, overlap=x, misfit=0.9, sign_changes=1), 0.79, 0.81, "instilled"),
    ],
)
def test_a_verdict_gives_way_to_unresolved_just_past_its_threshold(level, passes, fails, verdict):
    assert (level(passes).verdict, level(fails).verdict) == (verdict, "unresolved")


def test_the_thresholds_of_the_coincidence():
    def verdicts(*levels):
        return [judged(energy, mirror=-4.0, **facts).verdict for energy, facts in levels]

    both = ["coincidence", "instilled"]
    assert verdicts((-6.99, {}), (-7.01, {})) == both
    assert verdicts((-4, {"at_wall": 0.49}), (-4, {"at_wall": 0.51})) == both
    assert "Its energy copies" in judged(-4.0039, mirror=-4.0).evidence
    assert "lowered by 0.1%" in judged(-4.0041, mirror=-4.0).evidence


def test_the_thresholds_of_a_name_and_of_a_zigzag():
    assert [lowest(-1, overlap=x).true_index for x in (0.31, 0.29)] == [0, None]
    assert [lowest(-1, misfit=x, sign_changes=9).has_zigzag for x in (0.11, 0.09)] == [True, False]


def test_a_collapsed_level_neither_takes_a_name_nor_condemns_another():
    comparison = Comparison(
        np.zeros((0, 0)),
        np.array([[0, 0.9, 0], [1, 0, 0], [0, 0.05, 0]]),
        np.array([9, 0, 1]),
        np.array([0.9, 0, 0.9]),
        np.zeros(3),
    )
    case = Case(np.array([-9, -1, -0.3], dtype=complex), comparison, np.array(ION), -1, None)
    deep, _, rough = judge_case(case, "")
    assert (deep.verdict, deep.true_index, rough.verdict) == ("instilled", None, "unresolved")


@pytest.mark.parametrize(
    ("kappa", "method", "deep"),
    [
        (-2, Method(n=60, order=3, eps=1e-11), [-37556, -177, -9.4]),
        (-8, Method(basis="fem", n=30, eps=1e-7, nodes="log-sqrt"), [-93.8]),
    ],
)
def test_levels_far_beneath_the_lowest_are_spurious_and_the_search_goes_on(kappa, method, deep):
    result = solve(Problem(Z=1, kappa=kappa), method, levels=3)
    assert result.spurious[: len(deep)] == pytest.approx(deep, rel=0.01)
    assert "far beneath" in result.evidence[0]
    kept = np.delete(result.energies, result.positions(*SPURIOUS))
    assert kept.size == 3
    assert kept[0] == pytest.approx(result.reference[0], rel=0.2)


def test_a_ground_state_that_coarse_nodes_make_twice_too_deep_is_not_spurious():
    method = Method(n=15, eps=1e-12, stabilization="scaled")
    result = solve(Problem(Z=92, kappa=-2), method, levels=2)
    assert result.energies[0] < 2 * result.reference[0]
    assert (result.verdicts[0], result.names[0]) == ("unresolved", "2p3/2")


def test_more_nodes_are_not_advised_against_spurious_levels():
    problem = Problem(Z=92, kappa=2, nucleus="uniform")
    result = solve(problem, Method(n=60, order=3, eps=1e-11, stabilization="scaled"), levels=3)
    (warning,) = (text for text in result.warnings if "spurious levels remain" in text)
    assert "aise n" not in warning
    assert "stabilization = full" in warning
    assert not solve(problem, result.method.replace(stabilization="full"), levels=3).spurious.size
