import dataclasses
import pickle

import numpy as np
import pytest

from dirac_core import Method, Problem, SettingsError, clear_cache, full_spectrum, solve
from dirac_core.cache import ByteCache
from dirac_core.settings import SETTINGS
from dirac_core.settings.parsing import parse_value, value_text

OG = Problem(Z=118, kappa=2)


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: Problem(Z=1, kappa=0), "kappa = 0 does not exist"),
        (lambda: Problem(Z=138, kappa=-1), "Zα = 1.007 is not below.*nucleus = uniform"),
        (lambda: Problem(Z=0, kappa=1), "Z = 0 leaves nothing to bind"),
        (lambda: Problem(Z=True, kappa=1), "Z = True"),
        (lambda: Problem(Z="U", kappa=1), "Z = 'U'"),
        (lambda: Problem(Z=1, kappa=1.5), "whole number"),
        (lambda: Problem(Z=1, kappa=10**400), "kappa"),
        (lambda: Method(n=10**9), "n = 1000000000.*20000"),
        (lambda: Method(nu=1), "nu = 1 "),
        (lambda: Method(nu=float("nan")), "nu = nan"),
        (lambda: Method(order=4, nu=2.2), "Use nu = 4.6"),
        (lambda: Method(order=6), "order"),
        (lambda: Method(r_min=2, r_max=1), "r_max"),
        (lambda: Method(enrichment=["2s"]), "one of 2s"),
        (lambda: solve(OG, Method(r_min=500)), "r_min"),
        (lambda: solve(OG, Method(n=12)), "cannot hold levels"),
        (lambda: solve(OG, levels=10**6), "levels"),
        (lambda: solve(OG, tol=0), "tol"),
        (lambda: solve(Method()), "must be a Problem"),
        (lambda: solve(OG, Method(n=500, eps=1e-30, nu=10)), "clouds overlap"),
        (lambda: solve(OG, Method(nu=1.3, enrichment="gaussian")), "singular.*Raise n or nu"),
        (lambda: full_spectrum(OG, Method(n=20_000)), "dense"),
    ],
)
def test_refusals_name_the_setting_and_the_cure(build, words):
    with pytest.raises(SettingsError, match=words):
        build()


def test_settings_are_frozen_hashable_and_normalised():
    assert issubclass(SettingsError, ValueError)
    assert {Method(n=600.0), Method(n=np.int64(600))} == {Method()}
    with pytest.raises(dataclasses.FrozenInstanceError):
        OG.Z = 1


def test_the_result_reports_the_method_that_was_used():
    used = solve(Problem(Z=59, kappa=-1), Method(order=2), levels=2).method
    assert None not in used.as_dict().values()
    assert (used.nu, used.eps, used.enrichment) == (3.2, 2e-5, "polynomial")


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("kappa", "-3", -3),
        ("kappa", "+2", 2),
        ("kappa", " 2", 2),
        ("kappa", "−2", -2),
        ("kappa", "– 2", -2),
        ("n", "600.0", 600),
        ("n", "1,000", 1000),
        ("n", "1e3", 1000),
        ("nu", "2,2", 2.2),
        ("nu", "2,250", 2.25),
        ("nu", " Auto ", None),
        ("eps", "1E-5", 1e-5),
        ("r_max", "1e 2", 100),
        ("Z", "U", 92),
        ("Z", "og ", 118),
        ("Z", "９２", 92),
        ("stabilization", "FEM", "fem"),
        ("stabilization", "None", "none"),
        ("nodes", "Log_Sqrt", "log-sqrt"),
    ],
)
def test_text_means_what_a_person_means(name, text, value):
    assert parse_value(SETTINGS[name], text) == value


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *(("n", text) for text in ("abc", "nan", "inf", "1e9", "1e999", "", "6 0", "600.5", "<b>")),
        ("r_max", "1,500"),
        ("Z", "Xx"),
        ("basis", "x" * 10_000),
    ],
)
def test_bad_text_gets_one_short_line(name, text):
    with pytest.raises(SettingsError, match=f"^{name} = .{{10,200}}$"):
        parse_value(SETTINGS[name], text)


def test_the_page_has_tighter_limits_than_python():
    assert parse_value(SETTINGS["n"], "5000") == 5000
    with pytest.raises(SettingsError, match="to 2000"):
        parse_value(SETTINGS["n"], "5000", on_page=True)


def test_values_survive_the_trip_through_text():
    for value in 10 ** np.random.default_rng(0).uniform(-6, 8, 200):
        assert parse_value(SETTINGS["r_max"], value_text(float(value))) == value


def test_results_are_cached_and_repeatable():
    first = solve(OG, Method(n=200))
    assert solve(Problem(Z=118, kappa=2), Method(n=200, nu=2.2)) is first
    clear_cache()
    again = solve(OG, Method(n=200))
    assert again is not first
    np.testing.assert_array_equal(again.energies, first.energies)


def test_results_are_read_only_even_from_another_process():
    result = pickle.loads(pickle.dumps(solve(OG, Method(n=200))))
    spectrum = full_spectrum(OG, Method(n=30))
    for array in (result.energies, result.genuine, result.reference, result.nodes, spectrum):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0


def test_a_potential_that_changes_is_not_served_from_the_cache():
    screen = [1.0]
    problem = Problem(Z=5, kappa=-1, c=1e5, potential=lambda r: screen[0] / r)
    assert solve(problem, levels=1).energies[0] == pytest.approx(-8)
    screen[0] = 2.0
    assert solve(problem, levels=1).energies[0] == pytest.approx(-4.5)


def test_the_cache_is_bounded_in_bytes():
    cache = ByteCache(1_000_000)
    for key in range(10):
        cache.put(key, (np.zeros(30_000)[:5],))  # a view pins its whole base
    cache.put("huge", np.zeros(200_000))
    assert [key for key in (*range(10), "huge") if cache.get(key) is not None] == [6, 7, 8, 9]
    assert cache.bytes_held <= 1_000_000
