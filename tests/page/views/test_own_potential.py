"""A visitor's formula or table, from the request that brings it to the scene and its exports."""

import asyncio
import base64
import csv
import pickle
from urllib.parse import parse_qsl

import numpy as np
import pytest

from components.plots.chart import Line
from components.shell.controls import sidebar
from components.shell.downloads import plotted_numbers, python_lines, stamp
from components.shell.state import DEFAULTS, State
from components.shell.upload_parts import Receiver
from components.views.common.sides import pin_text
from components.views.common.uploads import Upload
from components.views.common.visit import Visit, open_visit
from components.views.running import scenes_of
from dirac_core import SettingsError, Tabulated, clear_cache
from dirac_core.potentials.formulas import Formula

from ..scenes import scenes, shown

WELL = "-5/(1 + exp((r - 3)/0.5))"
LEVELS = [-4.1749464761, -2.6426639287, -0.996224638]  # by shooting
R = np.linspace(0, 20, 401)
V = -5 / (1 + np.exp((R - 3) / 0.5))
SMALL = {"Z": 0, "kappa": -1, "n": 60, "levels": 3}


def table(*columns, name="well.dat", header=""):
    rows = (" ".join(map(repr, row)) for row in np.column_stack(columns).tolist())
    return Upload.of(name, "\n".join([header, *rows]).encode())


TABLE = table(R, V)


def drawn_levels(chart):
    return [mark.y[0] for mark in chart.marks if getattr(mark, "label", "") == "true levels"]


@pytest.mark.parametrize(
    "own",
    [
        {"formula": WELL},
        {"table": TABLE},
        {"table": table(R, 2 * V, header="r  V(Ry)")},
        {"table": table(V, R * V, R), "table_columns": "3, 2", "table_holds": "rV"},
        {"table": table(R, V / 2), "formula": f"0.5*({WELL})"},
        {"table": table(R, V, 0 * V, header="r V S"), "table_gives": "both"},
    ],
)
def test_the_potential_is_drawn_with_its_levels(own):
    last = shown(**SMALL | own)[-1]
    chart = last.scene.plots[-1]
    curve = chart.marks[0]
    np.testing.assert_allclose(curve.y, -5 / (1 + np.exp((curve.x - 3) / 0.5)), atol=1e-4)
    assert drawn_levels(chart) == pytest.approx(LEVELS, rel=1e-6)
    turning_points = [mark.x[1] for mark in chart.marks[1:] if isinstance(mark, Line)]
    assert turning_points == pytest.approx(3 + 0.5 * np.log(-5 / np.array(LEVELS) - 1), rel=0.01)
    exec(python_lines(last), names := {"print": lambda *_: None})
    assert names["left"].reference == pytest.approx(drawn_levels(chart), rel=1e-9)


def last_shown(values, workers):
    async def draw():
        return [each async for each in scenes_of(Visit(values, workers))][-1]

    return asyncio.run(draw())


class SharedWorkers(dict):
    """Like the server's: equal jobs are computed once, for everyone."""

    async def run(self, job):
        if job not in self:
            self[job] = job.function(*job.arguments)
        return self[job]


class SeparateWorkers:
    """Like processes: nothing but pickles passes, and no cache is shared."""

    is_working = False

    async def run(self, job):
        self.is_working = True
        result = job.function(*pickle.loads(pickle.dumps(job.arguments)))
        self.is_working = False
        clear_cache()
        return pickle.loads(pickle.dumps(result))


@pytest.mark.parametrize(
    "place",
    [
        {"basis": "minmax", "pin": "Z:0;n:40;levels:1;formula:-9*exp(-r)"},
        {"view": "basis", "basis": "dkb"},
        {"view": "stability", "study": "why"},
    ],
)
def test_only_workers_sample_a_visitors_potential(place, monkeypatch):
    workers, sampled = SeparateWorkers(), set()
    for kind in (Formula, Tabulated):

        def spy(self, r, call=kind.__call__):
            sampled.add(workers.is_working)
            return call(self, r)

        monkeypatch.setattr(kind, "__call__", spy)
    values = DEFAULTS | SMALL | {"levels": 1, "table": TABLE, "scalar_formula": "-exp(-r)"} | place
    last = last_shown(values, workers)
    assert open_visit(last.values).problem.bohr_radius > 0  # the sweeps ask for it
    sidebar(values), sidebar(last.values), python_lines(last), State(values).fallback()
    assert sampled == {True}


def parts(data, name="well.dat", step=1000):
    about = {"key": "table", "name": name, "size": len(data)}
    return [
        {**about, "start": start, "base64": base64.b64encode(data[start : start + step]).decode()}
        for start in range(0, len(data), step)
    ]


def test_a_file_arrives_whole_or_not_at_all():
    receiver, data = Receiver(), bytes(range(256)) * 10
    *firsts, upload = map(receiver.take, parts(data, "a\nb.npz"))
    assert (firsts, upload.data, upload.name) == ([None, None], data, "a b.npz")
    first, second, third = parts(data)
    for sequence, reason in [
        ([first, third], "did not arrive whole"),
        ([second], "did not arrive whole"),
        ([first | {"base64": "é"}], "did not arrive whole"),
        ([first | {"size": 10}], "did not arrive whole"),
        ([first | {"size": 0}], "is empty"),
        ([first | {"size": 5 * 2**20}], "larger than 4 MB.* up to 4 MB"),
        ([first | {"key": "Z"}], "takes no file"),
    ]:
        with pytest.raises(SettingsError, match=reason):
            list(map(receiver.take, sequence))
    assert receiver.latest == {"table": upload}


def test_a_link_holds_a_formula_and_only_names_a_table():
    own = State()
    own.apply([("formula", "V(r) = −2 + where(r<1, -3, 2)"), ("table_holds", "rV")])
    own.receive("table", TABLE)
    own.apply([("pin", pin_text(own.values))])
    assert "well" not in own.query()
    other, back = State(), State()
    messages = other.apply(parse_qsl(own.query()))
    assert other.values == own.values | {"table": None, "pin": None}
    assert "not in the link" in messages[0]
    assert not back.apply(parse_qsl(own.query()), held=[TABLE])
    assert back.values == own.values


def test_another_file_is_read_afresh_and_reset_removes_it():
    state = State(DEFAULTS | {"table": TABLE, "table_holds": "rV"})
    state.receive("table", table(R, 2 * V))
    assert state.values["table_holds"] == "rV"
    state.receive("table", table(R, V, name="other.dat"))
    assert state.values["table_holds"] == "auto"
    state.apply([("table_holds", "charge")])
    removed, reset = State(state.values), State(state.values)
    removed.apply([("table", "")])
    reset.apply((), reset=True)
    assert removed.values == reset.values == DEFAULTS


def test_a_remark_on_one_file_is_not_made_of_another_with_the_same_numbers():
    workers = SharedWorkers()

    def warnings(upload, **options):
        values = DEFAULTS | SMALL | {"table": upload} | options
        return " ".join(last_shown(values, workers).scene.warnings)

    titled = table(R, V, header="# All energies are in Ry")
    assert "Ry" in warnings(titled)
    assert "Ry" not in warnings(TABLE)
    assert "Ry" not in warnings(titled, table_energy_unit="hartree")


def test_a_pin_keeps_its_own_potential():
    with_table = DEFAULTS | SMALL | {"table": TABLE}
    last = shown(**with_table | {"formula": "-exp(-r)", "pin": pin_text(with_table)})[-1]
    assert "Pinned: no formula." in last.scene.plots[0].caption
    exec(python_lines(last), names := {"print": lambda *_: None})
    assert names["pinned_left"].reference == pytest.approx(LEVELS, rel=1e-6)


def test_a_sheet_names_the_file_and_keeps_a_formula_as_text():
    last = shown(**SMALL, formula="=-exp(-r)", table=table(R, V, name="=1+1.dat"))[-1]
    settings = asyncio.run(stamp(last))
    assert "formula = =-exp(-r)" in settings
    assert "potential from =1+1.dat (401 rows" in settings
    rows = csv.reader(plotted_numbers(last.scene.plots[-1:], settings).splitlines())
    assert not any(cell.startswith("=") for row in rows for cell in row)


@pytest.mark.parametrize(
    ("own", "reason"),
    [
        ({"formula": "-50*sqrt(1 - r)"}, "^formula is not finite"),
        ({"formula": "exp(-r)"}, "no level|binds"),
        ({"table": Upload.of("a.png", bytes(range(256)))}, "^a.png: the table"),
        ({"table": TABLE, "table_columns": "1, 7"}, "column"),
        ({"table": table(R, -V)}, "V is from 401 rows"),
        ({"table": TABLE, "table_gives": "both"}, "does not tell V from S"),
    ],
)
def test_what_cannot_be_solved_is_refused_with_its_reason(own, reason):
    with pytest.raises(SettingsError, match=reason):
        scenes(**SMALL | own)


def test_a_single_level_is_drawn_level_with_its_true_one():
    diagram = scenes(Z=0, kappa=2, n=150, formula="-5*exp(-(r/2)^2)")[-1].plots[0]
    heights = [mark.y[0] for mark in diagram.marks if isinstance(mark, Line)]
    assert len(heights) == 3
    assert np.ptp(heights) < 0.01 * np.ptp(diagram.y.limits)


@pytest.mark.parametrize(("Z", "scale"), [(0, "linear"), (118, "log")])
def test_levels_that_hug_the_nucleus_get_a_log_axis(Z, scale):
    scene = scenes(Z=Z, kappa=2, n=150, formula="-5*exp(-(r/2)^2)")[-1]
    assert scene.plots[-1].x.scale == scale
