"""Functions from results to charts. `chart.figure()` gives a Bokeh figure; no server is needed.

`THEMES` holds the "light" and the "dark" colours, for `Chart.element` and `Drawing`.

Examples
--------
>>> from dirac_clouds.plots import THEMES
>>> list(THEMES)
['light', 'dark']
"""

from typing import TYPE_CHECKING

from dirac_core.lazy import on_first_use

if TYPE_CHECKING:
    from .chart import Axis, Chart, Dots, Line
    from .charts.audit import audit_ladder, audit_state_charts
    from .charts.levels import Column, error_chart, level_diagram
    from .charts.mechanism import dispersion_chart
    from .charts.spectrum import spectrum_chart
    from .charts.wavefunctions import wavefunction_charts
    from .energy_axis import EnergyAxis
    from .model.palette import THEMES
    from .rendering.bokeh_figures import Drawing

__all__ = [
    "THEMES",
    "Axis",
    "Chart",
    "Column",
    "Dots",
    "Drawing",
    "EnergyAxis",
    "Line",
    "audit_ladder",
    "audit_state_charts",
    "dispersion_chart",
    "error_chart",
    "level_diagram",
    "spectrum_chart",
    "wavefunction_charts",
]

__getattr__, __dir__ = on_first_use(
    __name__,
    ".chart",
    ".charts.audit",
    ".charts.levels",
    ".charts.mechanism",
    ".charts.spectrum",
    ".charts.wavefunctions",
    ".energy_axis",
    ".model.palette",
    ".rendering.bokeh_figures",
)
