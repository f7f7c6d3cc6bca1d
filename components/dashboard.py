"""The dashboard as a Panel object."""

import os
import weakref
from typing import IO, Any

import panel as pn
import param
from panel.viewable import Viewable

from dirac_core import Method, Problem, Result
from dirac_core.settings.spec import documents

from .plots.chart import Chart
from .shell.parameters import (
    LAYOUT_DEFAULTS,
    SettingsViewer,
    all_checked,
    checked,
    component_layout,
)
from .shell.screen import Screen
from .shell.state import DEFAULTS, SPECS
from .views.common.scene import Scene, Table
from .views.common.sides import both_sides
from .views.common.visit import FUNCTIONS, Visit, open_visit
from .views.running import scenes_of
from .workers.loop import wait_for


async def _both_sides(visit: Visit) -> tuple[Result, Result]:
    left, right = await both_sides(await visit.with_bound_levels())
    return left, right


async def _last_scene(visit: Visit) -> Scene:
    return [shown.scene async for shown in scenes_of(visit)][-1]


@documents(SPECS.values(), DEFAULTS, on_page=True)
class Dashboard(SettingsViewer):
    """Every view of one problem, for a notebook or a Panel app.

    Each key of the page's address is a `param` parameter of the same name. Whatever the
    constructor takes can also be set later, text included, and every place that shows the
    dashboard then redraws. A value that is refused changes nothing.

    Parameters
    ----------
    problem : Problem, optional
        The physics. It may hold your own potential. Single settings override it.
    method : Method, optional
        The scheme on the right. Single settings override it.
    {settings}
    pin : str or None, default None
        Settings to keep in sight for comparison, such as ``"Z:92;nu:1.5"``.
    potential, scalar_potential, breakpoints
        As in `Problem`.
    sizing_mode, width, height, margin, visible, styles
        These and Panel's other layout parameters. By default the dashboard fills the width. With
        a height, it fits its plots to that, and scrolls.

    Attributes
    ----------
    settings : dict
        All the settings as one parameter, to follow with `panel.bind`. It is not to be set.

    Raises
    ------
    SettingsError
        If a name is unknown, or a value lies outside the page's limits.

    Notes
    -----
    Until `theme` is set, the dashboard is light or dark like the page around it.

    Examples
    --------
    >>> from dirac_clouds import Dashboard
    >>> board = Dashboard(Z=1, kappa=-1, n=200, levels=2)
    >>> board.Z = "U"
    >>> board.Z, round(float(board.result.energies[0]))
    (92, -4861)
    """

    settings = param.Dict({}, precedence=-1, doc="All of them, to follow as one; not to be set.")

    def __init__(
        self, problem: Problem | None = None, method: Method | None = None, **settings: Any
    ) -> None:
        if pn.config.theme == "dark":
            settings.setdefault("theme", "dark")
        given = {"problem": problem, "method": method, **settings}
        known = type(self).param.objects(instance=False)
        super().__init__(**all_checked(given, known))  # type: ignore[no-untyped-call]
        self._screens: weakref.WeakSet[Screen] = weakref.WeakSet()
        self._whole: Screen | None = None
        self._follows_theme = "theme" not in settings
        self._follow()
        self.param.watch(self._follow, [*DEFAULTS, *FUNCTIONS])
        self.param.watch(self._lay_out, list(LAYOUT_DEFAULTS))
        self.param.watch(self._keep_theme, "theme", onlychanged=False)

    def __setattr__(self, name: str, value: Any) -> None:
        is_setting = name in DEFAULTS or name in FUNCTIONS or name in LAYOUT_DEFAULTS
        super().__setattr__(name, checked(name, value) if is_setting else value)

    def _values(self) -> dict[str, Any]:
        values = {name: checked(name, getattr(self, name)) for name in DEFAULTS}
        potential, scalar_potential, breakpoints = own = [getattr(self, name) for name in FUNCTIONS]
        if potential is None and scalar_potential is None and not breakpoints:
            return values
        return values | dict(zip(FUNCTIONS, own, strict=True))

    def _layout(self) -> dict[str, Any]:
        return component_layout({name: getattr(self, name) for name in LAYOUT_DEFAULTS})

    def _follow(self, *_: object) -> None:
        for screen in tuple(self._screens):
            screen.follow()
        self.settings = self._values()

    def _lay_out(self, *_: object) -> None:
        if self._whole is not None:
            self._whole.bridge.param.update(self._layout())

    def _keep_theme(self, *_: object) -> None:
        self._follows_theme = False
        for screen in tuple(self._screens):
            screen.bridge.follows_theme = False

    def _screen(self, own: dict[str, Any], **options: Any) -> Screen:
        options.setdefault("follows_theme", self._follows_theme and "theme" not in own)
        screen = Screen(self._values, self.param.update, own, **options)
        self._screens.add(screen)
        return screen

    def __panel__(self) -> Viewable:
        self._whole = self._whole or self._screen({}, controls=True, **self._layout())
        return self._whole.bridge

    def alone(self, view: str, *, controls: bool = False, **own: Any) -> Viewable:
        """One view without the tabs, which follows this dashboard.

        Parameters
        ----------
        view : str
            As for the parameter `view`, such as ``"basis"``.
        controls : bool, default False
            Show the sidebar too.
        **own
            Settings in which it differs from the dashboard, and its layout parameters.

        Returns
        -------
        panel.viewable.Viewable
            To show, or to put in a layout.

        Raises
        ------
        SettingsError
            If a name or a value cannot be used.

        Examples
        --------
        >>> from dirac_clouds import Dashboard
        >>> Dashboard().alone("basis", nu=3, height=500).height
        500
        """
        fixed = all_checked({**own, "view": view}, self.param.objects(instance=False))
        layout = {name: fixed.pop(name) for name in fixed.keys() & LAYOUT_DEFAULTS.keys()}
        for name in fixed.keys() & SPECS.keys():
            SPECS[name].check(fixed[name], on_page=True)  # these are fixed, and follow no widget
        return self._screen(fixed, controls=controls, **component_layout(layout)).bridge

    def page(self, messages: list[str]) -> Viewable:
        """The dashboard for a page that is wholly its own, address and history included.

        Parameters
        ----------
        messages : list of str
            Complaints about the address that the page was opened with, to show at its top.

        Returns
        -------
        panel.viewable.Viewable
            It starts solving at once, while the browser fetches the page.

        Examples
        --------
        >>> from dirac_clouds import Dashboard
        >>> Dashboard(n=100, levels=2).page([]).sizing_mode
        'stretch_width'
        """
        options = {"owns_page": True, "follows_theme": False, **self._layout()}
        screen = self._screen({}, controls=True, **options)
        screen.follow(messages)
        return screen.bridge

    def save(self, filename: str | os.PathLike[str] | IO[Any], **options: Any) -> None:
        """Write the open view, once it has filled in, as one HTML file that needs no Python.

        Its plots can be zoomed and read. Its controls are off, and the page says why. A Panel
        layout or template that holds the dashboard saves it in the same way.

        Parameters
        ----------
        filename : str, path or file
            Where to write.
        **options
            Those of Panel's `save`. With ``resources="cdn"`` the file is megabytes smaller, and
            needs the internet.

        Examples
        --------
        >>> import io
        >>> from dirac_clouds import Dashboard
        >>> file = io.StringIO()
        >>> Dashboard(n=100, levels=2).save(file)
        >>> "Energy levels" in file.getvalue()
        True
        """
        no_icons = {"apple_icon": "", "app_favicon": ""}  # Panel's own lie on its CDN
        usual = {"title": "Dirac Clouds", "resources": "inline", "template_variables": no_icons}
        options = usual | options
        self.__panel__().save(filename, **options)

    @property
    def problem(self) -> Problem:
        """The current `Problem`, with a table that was dropped on the page. It can be set."""
        return wait_for(open_visit(self._values()).with_problem()).problem

    @problem.setter
    def problem(self, problem: Problem | None) -> None:
        self.param.update(problem=problem)

    @property
    def method(self) -> Method:
        """The `Method` of the scheme on the right. It can be set."""
        return open_visit(self._values()).method

    @method.setter
    def method(self, method: Method | None) -> None:
        self.param.update(method=method)

    @property
    def results(self) -> tuple[Result, Result]:
        """The `Result` of the left and of the right scheme.

        Like `result`, `scene`, `charts` and `tables`, it is of the current settings, and waits for
        the solve if need be. Settings that do not go together raise `SettingsError` here.
        """
        return wait_for(_both_sides(open_visit(self._values())))

    @property
    def result(self) -> Result:
        """The `Result` of the right scheme, which the sidebar sets."""
        return self.results[1]

    @property
    def scene(self) -> Scene:
        """All that the open view shows, once it has filled in, its words included."""
        return wait_for(_last_scene(open_visit(self._values())))

    @property
    def charts(self) -> list[Chart]:
        """The open view's plots. `Chart.element` makes a HoloViews object of one."""
        return list(self.scene.plots)

    @property
    def tables(self) -> list[Table]:
        """The open view's tables, each with a `to_dataframe` method."""
        return list(self.scene.tables)
