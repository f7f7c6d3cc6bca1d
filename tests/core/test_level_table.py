"""What a result and an audit have in common: errors that line up, and every unit of energy."""

import json

import numpy as np
import pytest

from dirac_core import (
    Method,
    Problem,
    SettingsError,
    Tabulated,
    audit,
    export,
    polarizability,
    solve,
    true_levels,
)
from dirac_core.auditing import audit_file
from dirac_core.units import ENERGY_CHOICES, ENERGY_UNITS

HYDROGEN, TIN = Problem(Z=1, kappa=-1), Problem(Z=50, kappa=1)
EV, C = 27.211386245981, 137.035999177
# A spelling of each unit, and how many of it make a hartree.
UNITS = {
    "hartree": ("a.u.", 1),
    "Ry": ("Rydbergs", 2),
    "eV": ("ev", EV),
    "keV": (" KEV", EV / 1e3),
    "MeV": ("mev", EV / 1e6),
    "mc2": ("mc²", C**-2),
}
every_unit = pytest.mark.parametrize(
    ("name", "given", "factor"),
    [(name, given, factor) for name, (other, factor) in UNITS.items() for given in (name, other)],
)


def test_relative_errors_line_up_with_the_energies_of_galerkin_tin():
    result = solve(TIN, Method(n=300, stabilization="none"), levels=3)
    r = np.geomspace(1e-6, 3, 3000)
    F, G = np.transpose([result.wavefunction(i, r) for i in range(4)], (1, 2, 0))
    report = audit(TIN, result.energies, r, F, G)
    radial = np.arange(1, 4) + np.sqrt(1 - (50 / C) ** 2)
    exact = C**2 / np.sqrt(1 + (50 / C / radial) ** 2) - C**2
    expected = [np.nan, *np.abs(result.energies[1:] / exact - 1)]
    for table in (result, report):
        assert table.verdicts[0] == "coincidence"
        np.testing.assert_allclose(table.relative_errors, expected, rtol=0, atol=1e-13)
        np.testing.assert_array_equal(table.to_dataframe().relative_error, table.relative_errors)
    assert result.errors == dict(enumerate(result.relative_errors[1:]))
    assert report.errors == (None, *report.relative_errors[1:])


def test_true_levels_have_errors_only_against_an_exact_formula():
    screened = true_levels(HYDROGEN.replace(formula="0.01*exp(-r)"), 2)
    assert (np.isnan(screened.relative_errors).tolist(), screened.errors) == ([True, True], {})
    bare = true_levels(HYDROGEN, 2)
    np.testing.assert_array_equal(bare.relative_errors, np.abs(bare.energies / bare.reference - 1))


def test_every_unit_is_tested_and_the_released_list_keeps_its_keys():
    assert (tuple(UNITS), list(ENERGY_UNITS)) == (ENERGY_CHOICES, ["hartree", "eV", "MeV"])


@every_unit
@pytest.mark.filterwarnings("ignore::dirac_core.AccuracyWarning")
def test_every_table_takes_every_unit(name, given, factor):
    result = true_levels(HYDROGEN, 3)
    report = audit(HYDROGEN, result.energies * factor, units=given)
    np.testing.assert_allclose(report.energies, result.energies, rtol=1e-14)
    for table in (result, report, polarizability(HYDROGEN, Method(n=60))):
        expected = pytest.approx(table.rows()[0]["energy"] * factor, rel=1e-14, abs=0)
        frame = table.to_dataframe(given)
        assert (table.rows(given)[0]["energy"], frame.energy[0]) == (expected, expected)
        assert frame.attrs["units"] == name
        assert f"energy ({name})" in table.to_text(given)


@every_unit
def test_every_export_takes_every_unit_and_is_read_back(name, given, factor):
    result = true_levels(HYDROGEN, 3)
    assert export.level_rows(result, given) == result.rows(name)
    assert json.loads(export.to_json(result, units=given))["units"]["energy"] == name
    for write in (export.to_json, export.to_csv, export.to_spreadsheet):
        report = audit_file(HYDROGEN, write(result, units=given).encode())
        np.testing.assert_allclose(report.energies, result.energies, rtol=1e-12)
    printed = []
    script = export.to_python(HYDROGEN, {"cured": Method(n=60)}, 1, given)
    exec(script, {"print": lambda energies, _: printed.extend(energies)})
    assert printed == pytest.approx([-0.5 * factor], rel=1e-3)


@pytest.mark.parametrize("name", [name for name in UNITS if name != "mc2"])
def test_a_potential_takes_every_unit_of_fixed_size(name):
    (given, factor), r = UNITS[name], np.arange(1.0, 9)
    table = Tabulated(r, -factor / r, energy_unit=given)
    np.testing.assert_allclose(table.V, -1 / r, rtol=1e-14)
    upper, _ = Problem(Z=0, kappa=-1, formula=f"-{factor!r} {name} / r").potentials(r)
    np.testing.assert_allclose(upper, -1 / r, rtol=1e-14)


@pytest.mark.parametrize("given", ["meV", "joule", "", None, 2, ["eV"]])
def test_what_is_no_unit_is_refused_with_the_choices(given):
    with pytest.raises(SettingsError, match=r"units = .* one of hartree, Ry, eV, keV, MeV, mc2"):
        true_levels(HYDROGEN, 3).to_text(given)
