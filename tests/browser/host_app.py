"""Someone else's Panel app: two dashboards, one view alone, and stock widgets."""

import numpy as np
import panel as pn

from components import Dashboard
from dirac_core import Problem

first = Dashboard(n=200, levels=3, nu=2.2)
second = Dashboard(
    Problem(Z=0, kappa=-1, potential=lambda r: -5 * np.exp(-r * r / 9)), theme="dark"
)
pn.Column(
    pn.pane.HTML("<h1>The host</h1><button>Its button</button>"),
    pn.widgets.FloatSlider.from_param(first.param.nu),
    pn.bind(lambda Z: f"Following Z = {Z}", first.param.Z),
    first,
    second,
    first.alone("basis"),
    sizing_mode="stretch_width",
).servable()
