"""The same levels, written down in every way, and untidy arrays."""

import numpy as np
import pytest

from dirac_core import Problem, SettingsError, audit

from .other_solvers import Equation, bsplines
from .solver_outputs import FIELDS, audit_of, bound, lowest_of, output_of, problem_of

C, EV = 137.035999177, 27.211386245981
HYDROGEN = Problem(Z=1, kappa=-1)
ENERGIES, R, F, G = lowest_of("unequal splines", "hydrogen", -1, 4)
PER_HARTREE = {"hartree": 1, "Ry": 2, "eV": EV, "keV": EV / 1e3, "MeV": EV / 1e6, "mc2": C**-2}
PER_BOHR = {"bohr": 1, "Å": 0.529177210544, "fm": 52917.7210544, "compton": C}


def disguised(rng, energies, r, F, G):
    """The order of the levels, their arrays, and the conventions that undo the disguise."""
    zero = rng.choice(["shifted", "total", "binding"])
    stated = {
        "units": str(rng.choice(list(PER_HARTREE))),
        "rest_energy": bool(zero == "total"),
        "binding": bool(zero == "binding"),
        "r_unit": str(rng.choice(list(PER_BOHR))),
        "divided_by_r": bool(rng.integers(2)),
        "swapped": bool(rng.integers(2)),
        "G_scale": rng.choice([1, 1, 1 / C, 1 / (2 * C)]) * rng.choice([1, -1]),
    }
    order = rng.permutation(energies.size)
    factors = 10 ** rng.uniform(-30, 30, order.size) * rng.choice([1, -1], order.size)
    G = G / stated["G_scale"]
    if rng.integers(2):
        factors, G = factors * np.exp(7j * rng.random(order.size)), G * rng.choice([1, 1j])
    with np.errstate(invalid="ignore"):
        parts = [
            (x * factors / (r[:, None] if stated["divided_by_r"] else 1))[:, order] for x in (F, G)
        ]
    values = {"shifted": energies, "total": energies + C**2, "binding": -energies}[zero]
    values = values[order] * PER_HARTREE[stated["units"]]
    arrays = values, r * PER_BOHR[stated["r_unit"]], *parts[:: -1 if stated["swapped"] else 1]
    return order, arrays, stated


@pytest.mark.parametrize("seed", range(24))
def test_conventions_stated_or_detected_change_no_verdict(seed):
    rng = np.random.default_rng(seed)
    solver = ["central, even", "central, log", "wilson", "equal splines", "balanced gaussians"][
        seed % 5
    ]
    field, kappa = [("hydrogen", 1), ("uranium", -1), ("screened", 2), ("well", -2)][seed % 4]
    plain = lowest_of(solver, field, kappa, rng.integers(3, 9))
    if rng.integers(2):
        plain = tuple(output_of(solver, field, kappa).values())
    expected = audit(problem_of(field, kappa), *plain)
    order, arrays, stated = disguised(rng, *plain)
    for conventions in (stated, {}):
        report = audit(expected.problem, *arrays, **conventions)
        assert report.verdicts == tuple(expected.verdicts[i] for i in order)
        assert (report.surplus, report.outcome) == (expected.surplus, expected.outcome)
        np.testing.assert_allclose(report.energies, expected.energies[order], rtol=1e-8)
        np.testing.assert_allclose(report.functions, expected.functions, atol=1e-6)
        assert any("The energies are" in each for each in report.assumed) != bool(conventions)


def test_what_was_detected_is_reported_and_the_functions_come_back_as_ours():
    report = audit(
        HYDROGEN, (ENERGIES + C**2) * EV, R[1:], 3.3 * G[1:] / R[1:, None], -F[1:] / R[1:, None]
    )
    assert " ".join(report.assumed) == (
        "The energies are λ, with the rest energy, in eV. The radii are in bohr. The functions are "
        "F/r and G/r. The small component comes first. G is to be multiplied by −0.303."
    )
    for ours, true in zip(
        report.wavefunction(1), report.true_state(1).wavefunction(R[1:]), strict=True
    ):
        np.testing.assert_allclose(ours, true, atol=2e-3 * np.abs(true).max())


def test_a_stated_convention_is_never_overruled():
    assert audit(HYDROGEN, 2 * ENERGIES, R, F, G).conventions.units == "Ry"
    assert audit(HYDROGEN, 2 * ENERGIES, R, F, G, units="Hartree").outcome == "undecided"


def test_where_two_readings_fit_it_asks():
    gamma = (5 - np.sqrt(17)) / 4  # then λ of 1s equals the binding energy of 2s
    problem = Problem(Z=C * np.sqrt(1 - gamma**2), kappa=-1)
    with pytest.raises(SettingsError, match=r"with the rest energy.*; or binding.*State"):
        audit(problem, [gamma])
    assert audit(problem, [gamma], binding=True).names == ("2s1/2",)
    assert audit(problem, [gamma], rest_energy=True).names == ("1s1/2",)


@pytest.mark.parametrize("count", [3, 4])
def test_hydrogen_in_natural_units_is_not_a_pile_of_ground_states_bound_by_one_rydberg(count):
    report = audit(HYDROGEN, 1 + 1.002 * ENERGIES[:count] / C**2)
    assert (report.conventions.units, report.conventions.rest_energy) == ("mc2", True)


def test_a_nucleon_in_mev_and_fm_whose_antiparticle_levels_lie_in_the_gap():
    mass, radius, skin = 1838.683662, 7 / PER_BOHR["fm"], 0.6 / PER_BOHR["fm"]
    wells = {"sum_mev": -60, "difference_mev": 700, "radius_fm": 7, "diffuseness_fm": 0.6}
    wells = {f"well_{name}": value for name, value in wells.items()}
    problem = Problem(Z=0, kappa=-1, mass=mass, model="woods-saxon", **wells)

    def well(depth):
        return lambda r: depth / PER_HARTREE["MeV"] / (1 + np.exp((r - radius) / skin))

    equation = Equation(-1, well(320), well(-380), mass)
    energies, r, F, G = bsplines(equation, np.linspace(0, 3 * radius, 60), (4, 5))
    report = audit(problem, (energies + mass * C**2) * PER_HARTREE["MeV"], r * PER_BOHR["fm"], F, G)
    assert np.count_nonzero((energies > -2 * mass * C**2) & (energies < -mass * C**2)) > 5
    assert (report.outcome, bound(report)) == ("clean", ["genuine"] * 3)


def test_a_rounded_speed_of_light_does_not_turn_the_negative_continuum_into_a_collapse():
    equation = Equation(-1, *FIELDS["hydrogen"].potentials, c=137)
    assert audit(
        HYDROGEN, *bsplines(equation, np.r_[0, np.geomspace(0.01, 100, 40)], (4, 5))
    ).is_clean


def test_the_continua_keep_their_places_in_the_list_and_count_for_nothing():
    report = audit_of("unequal splines", "hydrogen", -1)
    outside = np.delete(np.arange(report.energies.size), report.bound)
    assert np.all((report.energies[outside] > 0) | (report.energies[outside] < -2 * C**2))
    assert {report.verdicts[i] for i in outside} == {"unresolved"}
    with pytest.raises(SettingsError, match="no functions here"):
        report.wavefunction(0)


@pytest.mark.parametrize(
    "arrays",
    [
        (ENERGIES.tolist(), R.tolist(), F.tolist(), G.tolist()),
        (ENERGIES[:, None], R[:, None], F.T, G.T),
        (ENERGIES, R[::-1], F[::-1], G[::-1]),
        (ENERGIES, np.r_[R, R[9]], np.r_[F, F[9:10]], np.r_[G, G[9:10]]),
        (ENERGIES, R, np.r_[[[np.nan] * 4], F[1:]], G),
        (ENERGIES + 1e-14j, R, F.astype(np.float32), G.astype(object)),
        (ENERGIES, R, F),
        (None, R, F, G),
    ],
    ids=[
        "lists",
        "transposed",
        "descending",
        "repeated",
        "NaN at 0",
        "types",
        "no G",
        "no energies",
    ],
)
def test_untidy_arrays_that_have_one_meaning_are_taken(arrays):
    report = audit(HYDROGEN, *arrays)
    assert report.verdicts == ("genuine",) * 4
    assert max(report.errors) < 1e-4


def test_one_level_needs_no_second_axis_and_the_arrays_are_left_as_they_were():
    r, large = R.copy(), F[:, 0].copy()
    assert audit(HYDROGEN, ENERGIES[0], r, large, G[:, 0]).verdicts == ("genuine",)
    assert (r.flags.writeable, np.array_equal(large, F[:, 0])) == (True, True)


def test_a_complex_energy_is_never_genuine():
    report = audit(HYDROGEN, ENERGIES - 1e-3j * np.eye(4)[1], R, F, G)
    assert report.verdicts == ("genuine", "unresolved", "genuine", "genuine")
    assert "complex" in report.evidence[1]


def huge(*shape):
    return np.broadcast_to(1.0, shape)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"problem": "H"}, "must be a Problem"),
        ({"problem": Problem(Z=1, kappa=3, model="debye", screening_length=1)}, "binds no level"),
        ({"energies": []}, "one list of numbers"),
        ({"energies": F}, r"shape is \(201, 4\)"),
        ({"energies": ["-0.5"] * 4}, "array of numbers"),
        ({"energies": [-0.5, np.nan, -0.1, -0.2]}, r"energies\[1\] is nan"),
        ({"energies": [-0.5, None, -0.1, -0.2]}, r"energies\[1\] is nan"),
        ({"energies": [-1e300] * 4}, "too large"),
        ({"energies": ENERGIES[:3]}, r"F has the shape \(201, 4\).*\(201, 3\)"),
        ({"r": None}, "give all four"),
        ({"F": None}, "give all four"),
        ({"r": R - 1}, "0 or more"),
        ({"r": np.repeat(R[1::20], 21)[:201]}, "repeats itself"),
        ({"F": [[1, 2], [3]]}, "unequal length"),
        ({"F": np.where(R[:, None] > 99, np.inf, F)}, "F of level 1 is inf at r = 100"),
        ({"G": G[1:]}, "give them as r_G"),
        ({"F": F * [1, 0, 1, 1], "G": G * [1, 0, 1, 1]}, "level 2 is 0 at every radius"),
        ({"units": "meV"}, "one of hartree, Ry"),
        ({"r_unit": "mc2"}, "one of bohr"),
        ({"swapped": "yes"}, "True or False"),
        ({"G_scale": 0}, "other than 0"),
        ({"binding": True, "rest_energy": True}, "exclude each other"),
        ({"energies": huge(10**9)}, "up to 20,000 levels"),
        ({"r": huge(10**9)}, "50,000 radii"),
        ({"energies": huge(4000), "r": np.arange(5000), "F": huge(5000, 4000)}, "too many"),
    ],
)
def test_bad_input_is_refused_with_its_cause(changes, message):
    with pytest.raises(SettingsError, match=message):
        audit(**{"problem": HYDROGEN, "energies": ENERGIES, "r": R, "F": F, "G": G} | changes)
