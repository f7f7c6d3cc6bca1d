"""What the page shows in eV or MeV is what it shows in hartree, times the constants."""

import pickle
import re

import numpy as np
import pytest

from components.plots.chart import Axis, Chart, Dots, Line, Word
from components.plots.charts.levels import Column, level_diagram
from components.plots.model.quantities import BOHR, HARTREE, energy, length, signed, with_unit
from components.plots.retired_units import chart_in_units, text_in_units
from dirac_core import Problem, SettingsError, true_levels

from ..scenes import scenes

FACTORS = {
    "eV": {"hartree": ("eV", 27.211386245981), "bohr": ("bohr", 1)},
    "MeV": {"hartree": ("MeV", 27.211386245981e-6), "bohr": ("fm", 52917.7210544)},
}
PLACES = [
    {"view": "compare", "levels": 20},
    {"view": "basis"},
    {"view": "cures"},
    {"view": "cures", "topic": "cost"},
    {"view": "convergence", "sweep": "h"},
    *({"view": "stability", "study": study} for study in ("dial", "why", "profiles", "spectrum")),
]
NUMBER = r"−?\d+\.?\d*(?:e-?\d+)?"


def texts(scene):
    found = [scene.headline, scene.intro, scene.prose, *scene.warnings]
    for chart in scene.plots:
        found += [chart.title, chart.caption, *(mark.label for mark in chart.legend())]
        found += [mark.text for mark in chart.marks if isinstance(mark, Word)]
        found += [tip for mark in chart.marks if isinstance(mark, Dots) for tip in mark.tips]
    for table in scene.tables:
        found += [table.title, table.caption, *table.columns]
        found += [cell for row in table.rows for cell in row.cells]
    return "\n".join(found)


def numbers_before(unit, text):
    lists = re.findall(rf"((?:{NUMBER}(?:, | and ))*{NUMBER}) {unit}\b", text)
    return np.array([n.replace("−", "-") for n in re.findall(NUMBER, " ".join(lists))], float)


@pytest.mark.parametrize(
    ("place", "units"), [(PLACES[0], "eV"), *((p, "MeV") for p in PLACES)], ids=str
)
def test_every_sentence_and_axis_follows_the_units(place, units):
    settings = {"n": 150, "levels": 3} | place
    atomic, chosen = scenes(**settings)[-1], scenes(**settings, units=units)[-1]
    for old, (new, factor) in FACTORS[units].items():
        expected = factor * numbers_before(old, texts(atomic))
        np.testing.assert_allclose(numbers_before(new, texts(chosen)), expected, rtol=0.1)
        labels = [axis.label for chart in chosen.plots for axis in (chart.x, chart.y)]
        assert old == new or old not in " ".join([texts(chosen), *labels])
    scales = {f"({old})": factor for old, (_, factor) in FACTORS[units].items()}
    scales["(1/√bohr)"] = scales["(bohr)"] ** -0.5
    for before, after in zip(atomic.plots, chosen.plots, strict=True):
        for part in "xy":
            old, new = getattr(before, part), getattr(after, part)
            if factor := next((scales[name] for name in scales if name in old.label), None):
                drawn = [
                    np.concatenate([np.ravel(getattr(mark, part)) for mark in chart.marks])
                    for chart in (before, after)
                ]
                expected = factor * np.array(old.values_at(drawn[0]))
                np.testing.assert_allclose(new.values_at(drawn[1]), expected, 2e-3, 1e-9 * factor)
                for at, tick in (new.ticks or {}).items():
                    if "mc²" not in tick:
                        read = float(tick.split()[-1].replace("−", "-"))
                        assert read == pytest.approx(new.values_at(at)[0], rel=0.05)


def test_the_table_of_levels_keeps_its_digits():
    atomic, chosen = (scenes(n=150, levels=3, units=u)[-1].tables[0] for u in ("hartree", "eV"))
    assert chosen.title.endswith("in eV")
    old, new = (float(table.rows[0].cells[2].replace("−", "-")) for table in (atomic, chosen))
    assert new == pytest.approx(27.211386245981 * old, rel=1e-10)


def test_every_number_of_a_list_is_restated_from_its_own_digits():
    caption = "Trapped: " + energy([-1829.6308, -33.2], ".5g") + ", at " + length(1e-4, ".2g")
    assert caption == "Trapped: −1829.6 and −33.2 hartree, at 0.0001 bohr"
    assert caption.in_units("eV") == "Trapped: −49787 and −903.42 eV, at 0.0001 bohr"
    there_and_back = pickle.loads(pickle.dumps(caption.in_units("MeV"))).in_units("hartree")
    assert there_and_back == caption
    with pytest.raises(SettingsError, match="hartree, Ry, eV, keV, MeV"):
        caption.in_units("joule")


def test_plain_text_is_never_rewritten():
    chart = Chart("3 hartree", Axis("r (bohr)"), Axis(), [Line([1, 2], [3, 4])], "my 2 bohr.csv")
    assert chart.in_units("MeV") == chart


def test_a_click_is_read_in_the_units_that_the_chart_was_made_in():
    axes = Axis(with_unit("r", BOHR)), Axis(with_unit("E", HARTREE))
    chart = Chart("", *axes, [Dots(2, 3)], on_click=lambda x, y: {"x": x, "y": y}).in_units("MeV")
    assert chart.on_click(chart.marks[0].x, chart.marks[0].y) == pytest.approx({"x": 2, "y": 3})


def test_the_retired_functions_still_convert_plain_text():
    axes = Axis("r (bohr)"), Axis("E (hartree)", ticks={0: "−2"}, reads=([0, 1], [-2, -1]))
    with pytest.deprecated_call():
        text = text_in_units("−1829.6 and −33.2 hartree at 0.50 bohr", "eV")
    with pytest.deprecated_call():
        chart = chart_in_units(Chart("", *axes, [Dots(1, 0, tips=["1.00 bohr"])]), "MeV")
    assert text == "−49786 and −903.42 eV at 0.50 bohr"
    assert (chart.x.label, chart.marks[0].tips) == ("r (fm)", ["52900 fm"])
    assert chart.y.ticks == {0: "−5.442e-5"}
    assert chart.marks[0].x == pytest.approx(52917.721)


@pytest.mark.parametrize(
    ("value", "spec", "text"),
    [(-131487, ".5g", "−131490"), (-2.5e-7, ".3g", "−2.5e-7"), (3.21e9, "+.2g", "+3.2e9")],
)
def test_numbers_are_written_as_a_person_would(value, spec, text):
    assert signed(value, spec) == text


@pytest.mark.parametrize(
    ("units", "written"),
    [
        *(("Ha", "−0.5 hartree"), ("rydberg", "−1 Ry"), ("eV", "−13.61 eV")),
        *(("keV", "−0.01361 keV"), ("MeV", "−1.361e-5 MeV")),
    ],
)
def test_a_chart_takes_every_unit_of_fixed_size(units, written):
    assert energy(-0.5).in_units(units) == written
    chart = level_diagram([Column(true_levels(Problem(Z=1, kappa=-1), 2), x=1)], units)
    assert written.split()[1] in chart.y.label
