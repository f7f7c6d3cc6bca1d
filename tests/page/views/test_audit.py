"""Your solver, without a browser."""

import asyncio
import gc
import io
import weakref

import numpy as np
import pytest

from components.plots.chart import Dots, Word
from components.shell.controls import sidebar
from components.shell.downloads import export_menu, python_lines
from components.shell.state import DEFAULTS, State
from components.views.audit.input import CONVENTIONS, audited
from components.views.common.uploads import Upload
from components.views.common.visit import Visit
from components.workers.pool import Workers
from dirac_core import Problem, SettingsError
from dirac_core.auditing.files import as_table
from dirac_core.auditing.finite_differences import central_differences

from ..scenes import InlineWorkers, scenes, shown
from .test_views import assert_drawable

EV = 27.211386245981
URANIUM = {"view": "audit", "Z": 92, "kappa": 1}
HYDROGEN = {"view": "audit", "Z": 1, "kappa": -1}


@pytest.fixture(scope="module")
def doubled():
    return central_differences(Problem(Z=92, kappa=1), points=200, levels=5)


def npz(name="out.npz", **arrays):
    file = io.BytesIO()
    np.savez_compressed(file, **arrays)
    return Upload.of(name, file.getvalue())


def column(scene, heading):
    return scene.tables[0].to_dataframe()[heading].tolist()


def said(scene):
    return " ".join(field["label"] for field in scene.actions)


def test_with_nothing_given_it_says_what_a_file_holds():
    last = shown(view="audit")[-1]
    assert "np.savez" in last.scene.prose
    controls = sidebar(last.values)
    keys = {field["key"] for field in controls["main"] + controls["more"]}
    assert {"Z", "kappa", "nucleus"} <= keys
    assert not {"n", "nu", "levels", "basis"} & keys
    assert [entry["label"] for entry in export_menu(last.scene, last.values)] == [
        "Python for this view"
    ]


@pytest.mark.parametrize("problem", [{"view": "audit"}, HYDROGEN], ids=["start", "hydrogen"])
def test_the_samples_are_doubled_and_cured(problem):
    doubled, cured = (scenes(**problem, sample=name)[-1] for name in ("doubled", "wilson"))
    assert "too many" in doubled.headline
    assert "Doubling" in said(doubled)
    assert set(column(cured, "Verdict")) == {"genuine"}
    assert "coarse" not in said(cured)
    for scene in (doubled, cured):
        assert_drawable(scene)


def test_a_zigzag_that_rides_on_a_true_state_is_called_one():
    _, whole, close = scenes(**HYDROGEN, sample="doubled")[-1].plots
    assert whole.legend()[0].label == "F, outline"
    assert "zigzags" in close.caption
    _, whole, close = scenes(**HYDROGEN, sample="wilson", output_level=7)[-1].plots
    assert whole.legend()[0].label == "F"
    assert "zigzags" not in close.caption


def test_a_file_stays_out_of_another_views_script():
    last = shown(view="paper", item="figure1", output=Upload.of("mine", b"-0.5"))[-1]
    assert "output" not in python_lines(last)


def test_each_twin_can_be_seen_and_clicked(doubled):
    settings = URANIUM | {"output": Upload.of("mine.txt", as_table(*doubled).encode())}
    ladder = scenes(**settings)[-1].plots[0]
    dots = [mark for mark in ladder.marks if isinstance(mark, Dots) and mark.x > 0]
    assert len({(dot.x, round(dot.y, 2)) for dot in dots}) == 5
    assert [ladder.on_click(dot.x, dot.y)["output_level"] for dot in dots] == [1, 2, 3, 4, 5]
    assert scenes(**settings, output_level=4)[-1].plots[1].title.startswith("Level 4")
    assert scenes(**settings, output_level=99)[-1].plots[1].title == "Level 1: ◆ coincidence"


def test_conventions_are_reported_and_can_be_overruled(doubled):
    energies, r, F, G = doubled
    upload = npz(energies=EV * energies[::-1], r=r, F=F[:, ::-1], G=-G[:, ::-1])
    detected = scenes(**URANIUM, output=upload, units="MeV")[-1]
    assert "in eV" in said(detected)
    assert "opposite sign" in said(detected)
    assert column(detected, "Level")[0] == "5"
    lowest = float(column(detected, "Solver")[0].replace("−", "-"))
    assert lowest == pytest.approx(energies[0] * EV * 1e-6, rel=1e-10)
    stated = scenes(**URANIUM, output=upload, output_scale="-1")[-1]
    assert column(stated, "Verdict") == column(detected, "Verdict")
    wrong = scenes(**URANIUM, output=upload, output_units="keV")[-1]
    assert "undecided" in wrong.headline
    assert_drawable(wrong)


def test_every_convention_can_be_sent_from_the_page():
    for spec in CONVENTIONS:
        for value in spec.choices:
            state = State()
            assert state.apply([(spec.name, value)]) == []
            assert state.values[spec.name] == value


def test_energies_that_fit_two_ways_open_the_conventions():
    in_ev_and_in_rydberg = b"-13.6059\n-3.40148\n-1.0000133\n-0.2500042"
    settings = HYDROGEN | {"output": Upload.of("pasted text", in_ev_and_in_rydberg)}
    asked = scenes(**settings)[-1]
    assert "Are they" in asked.warnings[0]
    assert "output_units" in [field["key"] for field in asked.toolbar]
    assert scenes(**settings, output_units="eV", output_energies="plain")[-1].tables


def test_roles_are_asked_for_and_chosen_in_a_preview():
    upload = Upload.of(
        "levels", b"n E_exact E\n1 -0.125 -0.5\n2 -0.05556 -0.125\n3 -0.03125 -0.05556"
    )
    settings = HYDROGEN | {"kappa": 1, "output": upload}
    asked = scenes(**settings)[-1]
    assert "could each be the energies" in asked.warnings[0]
    assert column(asked, "First values")[2] == "-0.5, -0.125, -0.05556"
    chosen = asked.tables[0].rows[2].field["messages"]["the energies"]["set"]
    judged = scenes(**settings, **chosen, conventions="columns")[-1]
    assert ("1 too many" in judged.headline, said(judged).startswith("Read levels")) == (True, True)
    assert [row.field["value"] for row in judged.tables[0].rows] == ["ignore"] * 2 + [
        "the energies"
    ]


def test_the_problem_that_a_file_states_is_offered_and_an_error_can_be_allowed():
    upload = npz(E=[-50.0], Z=10, kappa=-1)
    (offer,) = (f for f in scenes(view="audit", output=upload)[-1].toolbar if "Z =" in f["label"])
    assert offer["message"]["set"].items() >= {"Z": "10", "kappa": "-1"}.items()
    strict = scenes(view="audit", Z=10, kappa=-1, output=upload, output_tol="1e-3")[-1]
    assert "off by 1.3e-3" in strict.headline
    assert not [field for field in strict.toolbar if field["label"].startswith("Use")]


def test_energies_alone_show_what_was_skipped():
    scene = scenes(**HYDROGEN, output=Upload.of("pasted text", b"-0.5\n-0.055556"))[-1]
    assert "1 true one skipped" in scene.headline
    assert column(scene, "State") == ["1s1/2", "2s1/2", "3s1/2"]
    (ladder,) = scene.plots
    assert sum(isinstance(mark, Word) and mark.text == "skipped" for mark in ladder.marks) == 1


def test_a_file_that_inflates_past_the_limit_is_refused():
    zeros = np.zeros((3000, 1000), dtype=np.float32)
    upload = npz(energies=np.arange(1000.0), r=np.arange(3000.0), F=zeros, G=zeros)
    with pytest.raises(SettingsError, match="1,000,000"):
        scenes(**URANIUM, output=upload)


def test_the_exported_script_gives_the_plotted_numbers(doubled, tmp_path, monkeypatch, capsys):
    name, text = """it's "mine".txt""", as_table(*doubled)
    (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    last = shown(**URANIUM, output=Upload.of(name, text.encode()), units="MeV", output_level=2)[-1]
    names = {}
    exec(python_lines(last), names)
    assert "coincidence" in capsys.readouterr().out
    plotted, F = names["plotted"], last.scene.plots[1].marks[0]
    np.testing.assert_allclose(np.interp(F.x, plotted["r"], plotted["F"]), F.y, atol=1e-12)
    drawn = last.scene.plots[0].to_dataframe().query("x == 'solver'")["y"]
    np.testing.assert_allclose(drawn, plotted["the solver's energies"], rtol=1e-10)


def test_a_file_is_judged_once_and_forgotten_with_its_visitor():
    workers, jobs = Workers(), []

    async def inline(job, instead):
        jobs.append(job.function)
        return await InlineWorkers().run(job)

    workers._in_lane = inline
    values = DEFAULTS | HYDROGEN | {"output": Upload.of("mine", b"-0.5 -0.125 -0.05555")}
    first, second = (asyncio.run(audited(Visit(values, workers))) for _ in range(2))
    assert first is second
    assert len(jobs) == 1
    assert workers.cache.bytes_held == 0
    held = weakref.ref(values["output"]), weakref.ref(first)
    del values, first, second
    gc.collect()
    assert [each() for each in held] == [None, None]


def test_a_spurious_state_is_not_drawn_in_the_colour_of_genuine_ones():
    for sample, verdict in (("doubled", "coincidence (spurious)"), ("wilson", "genuine")):
        ladder, _, close = scenes(**URANIUM, sample=sample)[-1].plots
        (key,) = (entry for entry in ladder.legend() if entry.label == verdict)
        assert close.marks[0].colour == key.colour
