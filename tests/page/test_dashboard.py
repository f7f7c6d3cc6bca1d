"""The dashboard as a Panel object, and charts as HoloViews objects."""

import io
import json

import holoviews as hv
import numpy as np
import pandas as pd
import panel as pn
import pytest

from components import Dashboard
from components.messages.requests import read_request
from components.plots.chart import Axis, Chart, Dots, Line
from components.plots.rendering.browser_columns import chart_message, chart_of
from components.serving.page import create_page
from components.shell.downloads import plotted_numbers, table_cells
from components.shell.parameters import LAYOUT_DEFAULTS
from components.shell.state import DEFAULTS
from components.views.common.scene import Row, Table
from dirac_core import Method, Problem, SettingsError, solve

from .scenes import scenes
from .views.test_views import EVERYWHERE, SMALL


def test_every_setting_is_a_parameter_with_the_pages_default():
    board = Dashboard()
    assert {name: getattr(board, name) for name in DEFAULTS} == DEFAULTS
    assert board.param.nu.bounds == (1.05, 7)
    assert pn.Param(board).get_root() is not None
    assert board.settings == DEFAULTS  # drawing widgets has changed nothing


def test_results_follow_python_widgets_and_bind():
    board = Dashboard(Z="U", n=200, levels=4)
    count = pn.bind(lambda settings: board.results[0].spurious.size, board.param.settings)
    slider = pn.widgets.FloatSlider.from_param(board.param.nu)
    assert count() == 1
    slider.value = 1.2
    expected = solve(Problem(Z=92, kappa=2), Method(n=200, nu=1.2), levels=4)
    np.testing.assert_allclose(board.result.energies, expected.energies, rtol=1e-12)
    assert count() == 2
    board.nu = 2.5
    assert (slider.value, board.method.nu) == (2.5, 2.5)
    assert board.charts[0].title == "Energy levels"
    assert board.tables[0].to_dataframe()["State"].tolist()[1] == "3d3/2"


@pytest.mark.parametrize(
    ("act", "words"),
    [
        (lambda: Dashboard(nuu=2), "Did you mean nu"),
        (lambda: Dashboard(n=10**6), "n = 1000000.*20 to 2000"),
        (lambda: Dashboard("uranium"), "must be a Problem"),
        (lambda: setattr(Dashboard(), "kappa", 0), "kappa = 0"),
        (lambda: setattr(Dashboard(), "nu", float("nan")), "nu = nan"),
        (lambda: setattr(Dashboard(), "pin", "x"), "pin"),
        (lambda: Dashboard().alone("nowhere"), "one of compare"),
        (lambda: Dashboard().alone("basis", nu=pn.widgets.FloatSlider()), "nu = "),
        (lambda: Dashboard(Z=150, kappa=1).result, "Zα"),
    ],
)
def test_refusals_name_the_setting(act, words):
    with pytest.raises(SettingsError, match=words):
        act()


def test_what_the_constructor_takes_can_be_set():
    given = {"Z": "U", "nu": "2,5", "nucleus": "Fermi", "breakpoints": 3, "n": np.int64(300)}
    one_by_one, together = Dashboard(), Dashboard()
    for name, value in given.items():
        setattr(one_by_one, name, value)
    together.param.update(given)
    assert one_by_one.settings == together.settings == Dashboard(**given).settings
    assert (together.Z, together.nu, together.problem.breakpoints) == (92, 2.5, (3.0,))
    together.method = Method(n=123)
    together.param.update(problem=Problem(Z=3, kappa=1), Z=4)
    assert (together.method, together.problem) == (Method(n=123), Problem(Z=4, kappa=1))
    together.problem = together.method = None
    assert together.settings == DEFAULTS


@pytest.mark.parametrize(
    ("name", "bad"),
    [
        ("breakpoints", "far"),
        ("breakpoints", [-1]),
        ("potential", 3),
        ("scalar_potential", lambda r: "deep"),
        ("Z", "Xx"),
        ("nu", [2]),
        ("pin", 3),
        ("formula", "1/"),
        ("method", "fem"),
        ("width", -5),
        ("sizing_mode", "large"),
    ],
)
def test_a_bad_value_leaves_the_board_as_it_was(name, bad):
    board, changes = Dashboard(), []
    before = board.param.values()
    board.param.watch(lambda *events: changes.extend(e.name for e in events), ["n", "levels"])
    for act in (lambda: setattr(board, name, bad), lambda: board.param.update(n=99, **{name: bad})):
        with pytest.raises(SettingsError, match=name):
            act()
        assert board.param.values() == before
    board.levels = 2
    assert (changes, board.settings) == (["levels"], DEFAULTS | {"levels": 2})


def test_settings_and_layout_follow_widgets():
    ion, is_shown = pn.widgets.TextInput(value="Au"), pn.widgets.Checkbox(value=True)
    board = Dashboard(Z=ion, visible=is_shown)
    drawn = pn.panel(board)
    assert (board.problem.Z, drawn.visible) == (79, True)
    ion.value, is_shown.value = "Pb", False
    assert (board.problem.Z, drawn.visible) == (82, False)


def test_layout_parameters_reach_the_component():
    assert not LAYOUT_DEFAULTS.keys() & DEFAULTS.keys()
    assert pn.panel(Dashboard()).sizing_mode == "stretch_width"
    board = Dashboard(width=700, margin=(1, 2), styles={"border": "1px solid"})
    drawn = pn.panel(board)
    assert (drawn.width, drawn.sizing_mode, drawn.margin) == (700, None, (1, 2))
    board.param.update(width=None, sizing_mode="stretch_both")
    assert (drawn.sizing_mode, drawn.styles["border"]) == ("stretch_both", "1px solid")
    assert board.alone("basis", max_width=400).max_width == 400


def test_it_takes_the_hosts_theme_until_it_has_its_own():
    board = Dashboard()
    drawn = [pn.panel(board), board.alone("basis"), board.alone("basis", theme="light")]
    assert [each.follows_theme for each in drawn] == [True, True, False]
    board.theme = "light"
    assert not any(each.follows_theme for each in [*drawn, board.alone("basis")])
    with pn.config.set(theme="dark"):
        assert (Dashboard().theme, Dashboard(theme="light").theme) == ("dark", "light")


@pytest.mark.parametrize("holder", [pn.Column, lambda b: pn.template.BootstrapTemplate(main=[b])])
def test_a_layout_or_a_template_saves_the_current_view(holder):
    board, file = Dashboard(Z=1, **SMALL), io.StringIO()
    held = holder(board)
    board.Z = "Au"
    held.save(file)
    assert "Au (Z = 79)" in file.getvalue()


def test_it_takes_a_potential_that_no_other_process_could_import():
    screen = [10.0]
    board = Dashboard(Problem(Z=30, kappa=-1, c=1e5, potential=lambda r: screen[0] / r), levels=2)
    board.param.update(stabilization="scaled")
    assert board.result.energies[0] == pytest.approx(-200, rel=1e-4)
    screen[0] = 20.0
    assert board.result.energies[0] == pytest.approx(-50, rel=1e-4)
    assert "your potential" in board.scene.headline
    board.problem = Problem(Z=2, kappa=-1)
    assert board.result.energies[0] == pytest.approx(-2, rel=1e-3)


def test_the_page_can_be_built_outside_a_server():
    assert isinstance(create_page(), pn.Template)


@pytest.mark.parametrize(
    "text",
    [7, "{", "[]", '{"colour": 1}', '{"set": {"n": 5}}', '{"live": "yes"}', '{"click": {"x": 1}}'],
)
def test_a_request_of_the_wrong_shape_is_dropped(text):
    assert read_request(text) is None
    assert read_request('{"set": {"n": "5"}, "live": true}') == {"set": {"n": "5"}, "live": True}


def drawn_points(figure):
    sources = [renderer.data_source.data for renderer in figure.renderers]
    return np.concatenate(
        [np.ravel(c) for s in sources for c in s.values() if np.asarray(c).dtype.kind == "f"]
    )


PLACES = [*EVERYWHERE[:2], *EVERYWHERE[-3:], {"view": "stability", "study": "map", "n": 40}]


@pytest.mark.parametrize("place", PLACES, ids=str)
def test_every_chart_is_a_holoviews_element_with_its_numbers_title_legend_and_tools(place):
    for chart in scenes(**SMALL | place)[-1].plots:
        figure = hv.render(chart.element(), "bokeh")
        assert figure.title.text == chart.title
        legend = {item.label.value for each in figure.legend for item in each.items}
        assert legend == {mark.label for mark in chart.legend()}
        assert {"PanTool", "WheelZoomTool", "ResetTool"} <= {type(t).__name__ for t in figure.tools}
        ys = np.concatenate([np.ravel(m.y) for m in chart.marks if isinstance(m, Line | Dots)])
        assert np.isin(ys, drawn_points(figure)).all()


def test_elements_compose_and_keep_their_axes():
    diagram, *_, errors = scenes(**SMALL)[-1].plots
    mine = hv.Curve([(1, 1e-6), (3, 1e-6)], label="mine")
    for overlay in (errors.element() * mine, mine * errors.element()):
        figure = hv.render(overlay, "bokeh")
        assert (type(figure.y_scale).__name__, figure.title.text) == ("LogScale", errors.title)
    layout = diagram.element() + errors.element()
    first, second = (child for child, *_ in hv.render(layout, "bokeh").children)
    assert first.x_range is not second.x_range


def test_the_legend_stays_beside_the_data_when_an_element_is_overlaid():
    axes = Axis("r"), Axis("F")
    for mark in (Line([1, 2], [3, 4], label="a line"), Dots([1], [3], label="a dot")):
        overlay = Chart("", *axes, [mark]).element() * hv.HLine(3.5)
        figure = hv.render(overlay, "bokeh")
        assert [item.label.value for item in figure.right[0].items] == [mark.label]
        moved = hv.render(overlay.opts(legend_position="bottom"), "bokeh")
        assert (moved.right, moved.below[-1]) == ([], moved.legend[0])


def test_a_chart_survives_the_trip_to_the_browser_and_back():
    for chart in scenes(**SMALL)[-1].plots:
        back = chart_of(json.loads(json.dumps(chart_message(chart))))
        assert {m.label for m in back.legend()} == {m.label for m in chart.legend()}
        assert back.limits() == chart.limits()
        sums = [
            sum(np.abs(m.y).sum() for m in c.marks if isinstance(m, Line)) for c in (back, chart)
        ]
        assert sums[0] == pytest.approx(sums[1], rel=1e-6)


def test_sheets_open_in_pandas_and_hold_no_formula():
    chart = Chart("τ, and κ", Axis("r"), Axis("F"), [Line([1, 2], [-3, 4], label="=SUM(A1)")])
    data = plotted_numbers([chart], "Z = 1, ν = 2").encode()
    frame = pd.read_csv(io.BytesIO(data))
    assert data.startswith(b"\xef\xbb\xbf")
    assert frame[["plot", "series", "y"]].values.tolist()[0] == ["τ, and κ", "'=SUM(A1)", -3]
    assert frame["settings"][0] == "Z = 1, ν = 2"
    table = Table("T", ["Error", "Error"], [Row(["−1.5", "2e-7"])])
    frame = pd.read_csv(io.StringIO(table_cells([table], "")))
    assert frame[["Error", "Error 2"]].values.tolist() == [[-1.5, 2e-7]]
